namespace Lsms.Store;

/// <summary>The end of a record. If it names a number, it also removes an older record with that number.</summary>
public sealed record DeleteChange : Change
{
    /// <summary>States that a record is gone as of the NPAC's time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The reason is that of a create or a modify.</exception>
    public DeleteChange(RecordKey key, DownloadReason reason, DateTimeOffset time)
        : base(time)
    {
        Key = key;
        Reason = reason is DownloadReason.Delete or DownloadReason.DeletePto or DownloadReason.AuditDiscrepancy
            ? reason
            : throw new ArgumentOutOfRangeException(nameof(reason), reason, "Not a reason for a delete.");
    }

    /// <inheritdoc/>
    public override RecordKey Key { get; }

    /// <summary>Why the record is gone.</summary>
    public DownloadReason Reason { get; }

    /// <summary>When the deleted record was activated or created, if known. It tells that record from its successor.</summary>
    public DateTimeOffset? ActivationTime
    {
        get;
        init => field = value is { } time ? NpacTime.WholeSeconds(time) : null;
    }
}
