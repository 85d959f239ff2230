using System.Collections.ObjectModel;

namespace Lsms.Store.Feed;

/// <summary>What one subscriber is sent. A filter that is empty lets everything through.</summary>
public sealed record FeedSettings
{
    /// <summary>The regions.</summary>
    public IReadOnlyCollection<Region> Regions { get; init; } = [];

    /// <summary>The kinds of record.</summary>
    public IReadOnlyCollection<RecordKind> Kinds { get; init; } = [];

    /// <summary>The codes whose SVs, blocks, NPA-NXXs and NPA-NXX-Xs are sent.</summary>
    public IReadOnlyCollection<NpaNxx> Codes { get; init; } = [];

    /// <summary>The providers whose SVs and blocks are sent.</summary>
    public IReadOnlyCollection<Spid> Providers { get; init; } = [];

    /// <summary>Default GTT: by code, the point codes for a service for which an SV or block has none.</summary>
    public IReadOnlyDictionary<NpaNxx, PointCodeSet> DefaultPointCodes { get; init; } =
        ReadOnlyDictionary<NpaNxx, PointCodeSet>.Empty;

    /// <summary>Override GTT: by LRN, the point codes that take the place of an SV's or block's own.</summary>
    public IReadOnlyDictionary<Lrn, PointCodeSet> OverridePointCodes { get; init; } = ReadOnlyDictionary<Lrn, PointCodeSet>.Empty;
}
