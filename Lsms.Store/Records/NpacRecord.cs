namespace Lsms;

/// <summary>Something that the NPAC downloads and an LSMS keeps. Times on records are cut to whole seconds, in UTC.</summary>
public abstract record NpacRecord
{
    private protected NpacRecord() { }

    /// <summary>The record's kind, id and number.</summary>
    public abstract RecordKey Key { get; }

    /// <summary>Why the NPAC last sent the record.</summary>
    public DownloadReason DownloadReason
    {
        get;
        init => field = RecordValue.Defined(value);
    }
}
