namespace Lsms.Store;

/// <summary>Something that the NPAC says about one record. Downloads, recovery, queries and files all make these.</summary>
public abstract record Change
{
    private protected Change(DateTimeOffset time) => Time = time;

    /// <summary>The NPAC's time for the change, to the millisecond. It decides between changes; the order of arrival does not.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>The record concerned.</summary>
    public abstract RecordKey Key { get; }
}
