namespace Lsms.Store.Feed;

/// <summary>What an element audit found, and what it cost.</summary>
/// <param name="Records">The SVs and blocks that the element should have.</param>
/// <param name="Repairs">The repairs sent.</param>
/// <param name="ChecksumsExchanged">The checksums, of ranges and of records, that the element was asked for.</param>
public sealed record ElementAuditResult(long Records, long Repairs, long ChecksumsExchanged);
