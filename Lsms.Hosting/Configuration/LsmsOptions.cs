namespace Lsms.Hosting;

/// <summary>A whole LSMS: one store, a client for each region, and the lookup servers.</summary>
public sealed class LsmsOptions
{
    /// <summary>The store's folder. It is created if need be.</summary>
    public string Store { get; set; } = "";

    /// <summary>Whether a missing store is created. Turn it off in production, so that a wrong path cannot serve an empty one.</summary>
    public bool CreateIfMissing { get; set; } = true;

    /// <summary>See <see cref="RoutingStoreOptions.HistoryRetention"/>.</summary>
    public TimeSpan HistoryRetention { get; set; } = new RoutingStoreOptions().HistoryRetention;

    /// <summary>See <see cref="RoutingStoreOptions.MaxHistoryEntries"/>.</summary>
    public int MaxHistoryEntries { get; set; } = new RoutingStoreOptions().MaxHistoryEntries;

    /// <summary>See <see cref="RoutingStoreOptions.MaxFeedEntries"/>.</summary>
    public int MaxFeedEntries { get; set; } = new RoutingStoreOptions().MaxFeedEntries;

    /// <summary>Whether phone numbers may appear in logs. The default is false.</summary>
    public bool LogPhoneNumbers { get; set; }

    /// <summary>The regions to follow. With none, the store is only served.</summary>
    public IList<RegionOptions> Regions { get; } = [];

    /// <summary>The lookup servers.</summary>
    public LookupOptions Lookups { get; } = new();
}
