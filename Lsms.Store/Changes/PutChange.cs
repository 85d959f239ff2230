namespace Lsms.Store;

/// <summary>A whole record. It is stored whatever its reason says, and replaces an earlier record with the same number.</summary>
public sealed record PutChange : Change
{
    /// <summary>States a record as of the NPAC's time.</summary>
    public PutChange(NpacRecord record, DateTimeOffset time)
        : base(time) => Record = record ?? throw new ArgumentNullException(nameof(record));

    /// <summary>The record.</summary>
    public NpacRecord Record { get; init; }

    /// <summary>
    /// Whether this is the NPAC's own state at <see cref="Change.Time"/>, as in an audit correction or a repair.
    /// It then also replaces a record that was activated later.
    /// </summary>
    public bool IsAuthoritative { get; init; }

    /// <inheritdoc/>
    public override RecordKey Key => Record.Key;
}
