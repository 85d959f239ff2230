namespace Lsms.Store.Feed;

/// <summary>Where a subscription's stream starts and ends.</summary>
public sealed record FeedReadOptions
{
    /// <summary>A position that the subscriber stored with its own data, to use in place of the confirmed one. 0 asks for a snapshot.</summary>
    public long? After { get; init; }

    /// <summary>Whether the stream waits for more once it has caught up. The default is true.</summary>
    public bool Follow { get; init; } = true;
}
