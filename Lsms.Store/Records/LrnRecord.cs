namespace Lsms;

/// <summary>An LRN and its owner.</summary>
public sealed record LrnRecord : NetworkRecord
{
    /// <summary>The routing number.</summary>
    public required Lrn Lrn { get; init; }

    /// <inheritdoc/>
    public override RecordKey Key => RecordKey.For(Lrn, Id);
}
