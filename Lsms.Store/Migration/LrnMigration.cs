namespace Lsms.Store;

/// <summary>What a SPID migration moved on one LRN.</summary>
/// <param name="Lrn">The LRN.</param>
/// <param name="SubscriptionVersions">The SVs that are not pooled.</param>
/// <param name="PooledVersions">The pooled SVs, which only an LSMS without blocks has.</param>
/// <param name="Blocks">The blocks.</param>
public sealed record LrnMigration(Lrn Lrn, long SubscriptionVersions, long PooledVersions, long Blocks);
