namespace Lsms;

/// <summary>The routing of a thousand pooled numbers. An SV on one of them goes first.</summary>
public sealed record NumberPoolBlock : RoutingRecord
{
    /// <summary>The pooled numbers.</summary>
    public required NpaNxxX NpaNxxX { get; init; }

    /// <inheritdoc/>
    public override RecordKey Key => RecordKey.ForBlock(NpaNxxX, Id);
}
