namespace Lsms.Store.Feed;

/// <summary>One item of a subscription's stream.</summary>
public abstract record FeedEntry
{
    private protected FeedEntry() { }

    /// <summary>The position to confirm once this entry, and all before it, is dealt with. Within a snapshot it stands still.</summary>
    public long Position { get; init; }
}
