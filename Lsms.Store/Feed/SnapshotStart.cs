namespace Lsms.Store.Feed;

/// <summary>The records up to the next <see cref="SnapshotEnd"/> are all that these ranges hold. Drop any other that you have in them.</summary>
/// <param name="Reason">Why it is sent.</param>
/// <param name="Ranges">The ranges, by region, kind and rising number.</param>
public sealed record SnapshotStart(SnapshotReason Reason, IReadOnlyList<RegionRange> Ranges) : FeedEntry;
