namespace Lsms.Store.Feed;

/// <summary>The snapshot is whole. A <see cref="Checkpoint"/> follows.</summary>
public sealed record SnapshotEnd : FeedEntry;
