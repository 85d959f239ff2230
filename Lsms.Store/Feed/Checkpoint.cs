namespace Lsms.Store.Feed;

/// <summary>A good moment to commit and confirm: a run of entries has ended. It also passes over entries that were filtered out.</summary>
public sealed record Checkpoint : FeedEntry;
