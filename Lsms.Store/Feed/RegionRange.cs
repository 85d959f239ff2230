namespace Lsms.Store.Feed;

/// <summary>A range of records in one region.</summary>
public readonly record struct RegionRange(Region Region, RecordRange Range);
