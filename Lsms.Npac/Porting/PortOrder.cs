using Lsms.Npac.State;

namespace Lsms.Npac.Porting;

/// <summary>What the two providers have said of one port.</summary>
internal sealed class PortOrder(Spid oldSpid, DateTimeOffset createdAt)
{
    public Spid OldSpid => oldSpid;

    public DateTimeOffset CreatedAt => createdAt;

    public DateTimeOffset DueDate { get; set; }

    public bool HasNewSide { get; set; }

    public bool HasOldSide { get; set; }

    public bool IsPortToOriginal { get; set; }

    public DateTimeOffset ConflictAt { get; set; }

    public Cancellation? Cancel { get; set; }

    internal sealed record Cancellation(Spid By, Phase PhaseBefore);
}
