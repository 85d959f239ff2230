using System.Globalization;

namespace Lsms.Npac;

/// <summary>A message that crossed a <see cref="TestLink"/>.</summary>
/// <param name="Time">When it was sent.</param>
/// <param name="Direction">Which way it went.</param>
/// <param name="Message">The message.</param>
public sealed record TracedMessage(DateTimeOffset Time, Direction Direction, Message Message)
{
    /// <summary>What became of it.</summary>
    public Fate Fate { get; init; }

    /// <summary>For a reply, the request that it answers.</summary>
    public Message? Request { get; init; }

    /// <summary>The test plans' mnemonic, such as <c>SVCD</c> or <c>DNLR</c>; where they have none, a plain name.</summary>
    public string Name => MessageNames.Of(Message, Request);

    /// <summary>The name, what the message holds, and its fate if it was not simply delivered.</summary>
    public string Summary =>
        $"{Name} {MessageNames.Details(Message)}".TrimEnd()
        + (Fate == Fate.Delivered ? "" : $" [{Fate.ToString().ToLowerInvariant()}]");

    /// <summary>The time, direction and summary in one line.</summary>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Time:HH:mm:ss.fff} {(Direction == Direction.ToLsms ? "NPAC -> LSMS" : "LSMS -> NPAC")} {Summary}"
        );
}
