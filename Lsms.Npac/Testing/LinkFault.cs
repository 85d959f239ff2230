namespace Lsms.Npac;

/// <summary>Something that a <see cref="TestLink"/> does to messages that match, once unless told otherwise.</summary>
public sealed record LinkFault
{
    private LinkFault(Fate fate, Func<TracedMessage, bool> matches) => (Fate, Matches) = (fate, matches);

    /// <summary>How many messages it strikes. The default is 1.</summary>
    public int Times { get; init; } = 1;

    internal Fate Fate { get; }

    internal Func<TracedMessage, bool> Matches { get; }

    internal TimeSpan Time { get; private init; }

    internal NpacError? Error { get; private init; }

    /// <summary>Loses the message.</summary>
    public static LinkFault Drop(Func<TracedMessage, bool> matches) => new(Fate.Dropped, matches);

    /// <summary>Delivers the message after a time. Later ones overtake it.</summary>
    public static LinkFault Delay(Func<TracedMessage, bool> matches, TimeSpan time) => new(Fate.Delayed, matches) { Time = time };

    /// <summary>Delivers the message twice.</summary>
    public static LinkFault Duplicate(Func<TracedMessage, bool> matches) => new(Fate.Duplicated, matches);

    /// <summary>Delivers the message after the next one that goes the same way, or after a second if none does.</summary>
    public static LinkFault Reorder(Func<TracedMessage, bool> matches) =>
        new(Fate.Reordered, matches) { Time = TimeSpan.FromSeconds(1) };

    /// <summary>Answers a request with an error in its receiver's name; by default, a processing failure.</summary>
    public static LinkFault Reject(Func<TracedMessage, bool> matches, NpacError? error = null) =>
        new(Fate.Rejected, message => message.Message is not (Reply or Abort) && matches(message))
        {
            Error = error ?? new(NpacErrorCode.ProcessingFailure),
        };
}
