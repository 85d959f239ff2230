using Lsms.Store.Loading;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Lsms.Store;

/// <summary>How a <see cref="RoutingStore"/> is opened, and how much history it keeps.</summary>
public sealed record RoutingStoreOptions
{
    /// <summary>Opens an existing store for reading only. Several readers may share a store that has no writer.</summary>
    public bool ReadOnly { get; init; }

    /// <summary>Whether a folder without a store gets a new one. The default is true.</summary>
    public bool CreateIfMissing { get; init; } = true;

    /// <summary>How long deletes and modifies are remembered. The default is 365 days.</summary>
    public TimeSpan HistoryRetention
    {
        get;
        init => field = value > TimeSpan.Zero ? value : throw new ArgumentOutOfRangeException(nameof(HistoryRetention));
    } = TimeSpan.FromDays(365);

    /// <summary>About how many deletes, re-ports and modifies are remembered for each region. The default is 1,000,000.</summary>
    public int MaxHistoryEntries
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxHistoryEntries));
    } = 1_000_000;

    /// <summary>About how many feed entries are kept for a subscriber that lags. Beyond them it gets a snapshot. The default is 1,000,000.</summary>
    public int MaxFeedEntries
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxFeedEntries));
    } = 1_000_000;

    /// <summary>The clock. It never decides between two changes.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Where the store logs.</summary>
    public ILoggerFactory LoggerFactory { get; init; } = NullLoggerFactory.Instance;

    internal long CheckpointBytes { get; init; } = 32 << 20;

    internal long JournalBytes { get; init; } = 48 << 20;

    internal long PageCacheBytes { get; init; } = 64 << 20;

    internal int SortRunRows { get; init; } = SortedRows.DefaultRunRows;
}
