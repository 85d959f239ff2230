using System.Collections.Concurrent;
using Lsms.Store.Disk;
using Lsms.Store.Feed;
using Lsms.Store.Pages;
using Lsms.Store.Routes;
using Lsms.Store.Tables;
using Microsoft.Extensions.Logging;

namespace Lsms.Store;

/// <summary>Runs a store's work one piece at a time, and publishes each commit to lookups.</summary>
internal sealed class StoreEngine : IAsyncDisposable
{
    private const int MinExpiredPerEdit = 512;

    private readonly SemaphoreSlim _gate = new(1);
    private readonly SortedDictionary<Region, RegionData> _regions = [];
    private readonly ConcurrentDictionary<Region, CancellationTokenSource> _cursorWatches = [];
    private readonly PageCache _cache;
    private volatile RouteIndex _routes = RouteIndex.Empty;
    private volatile RegionStatus[] _status = [];
    private bool _disposed;

    public StoreEngine(StoreFiles files, RoutingStoreOptions options)
    {
        (Files, Options, _cache) = (files, options, new(options.PageCacheBytes));
        Logger = options.LoggerFactory.CreateLogger<RoutingStore>();
        try
        {
            Documents = new DocumentStore(files.Data, files.Log, options.CheckpointBytes, options.JournalBytes);
            Feed = new FeedWriter(Documents, options.MaxFeedEntries);
            foreach (var region in StoreRoot.ReadRegions(Documents))
            {
                Publish(RegionData.Read(Documents, region, withIds: !options.ReadOnly), npasMayDiffer: true);
            }
        }
        catch
        {
            Documents?.Dispose();
            files.Dispose();
            throw;
        }
    }

    public StoreFiles Files { get; }

    public RoutingStoreOptions Options { get; }

    public ILogger Logger { get; }

    public DocumentStore Documents { get; }

    public FeedWriter Feed { get; }

    public RouteIndex Routes => _routes;

    public IReadOnlyList<RegionStatus> Status => _status;

    /// <summary>The regions. Only for work that holds the gate.</summary>
    public IReadOnlyDictionary<Region, RegionData> Regions => _regions;

    /// <summary>Runs work under the gate: on the thread pool if it may wait for a disk, and at once in memory.</summary>
    public async ValueTask<T> RunAsync<T>(Func<T> work, CancellationToken cancellationToken)
    {
        await _gate.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            ObjectDisposedException.ThrowIf(_disposed, typeof(RoutingStore));
            return Files.Folder is null ? work() : await Task.Run(work, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            _gate.Release();
        }
    }

    /// <summary>Reads from a region under the gate, or gives a default if the store does not have it.</summary>
    public ValueTask<T> ReadAsync<T>(Region region, Func<RegionData, T> read, T absent, CancellationToken cancellationToken) =>
        RunAsync(() => _regions.TryGetValue(region, out var data) ? read(data) : absent, cancellationToken);

    /// <summary>Makes an edit of any size under the gate.</summary>
    public async Task<T> BulkEditAsync<T>(Region region, Func<RegionEdit, T> change, CancellationToken cancellationToken) =>
        await RunAsync(() => Edit(region, isBulk: true, changes: 0, change), cancellationToken).ConfigureAwait(false);

    public void ThrowIfReadOnly()
    {
        if (Options.ReadOnly)
        {
            throw new InvalidOperationException("The store is open for reading only.");
        }
    }

    /// <summary>Makes an edit, commits it and publishes it. Only for work that holds the gate.</summary>
    public T Edit<T>(Region region, bool isBulk, int changes, Func<RegionEdit, T> change)
    {
        ThrowIfReadOnly();
        var data = _regions.GetValueOrDefault(RecordValue.Defined(region)) ?? CreateRegion(region);
        FollowSplits();
        try
        {
            using var edit = RegionEdit.Begin(
                data,
                isBulk ? new Staging(Documents, inBackground: Files.Folder is not null) : null,
                _cache
            );
            edit.Now = Options.TimeProvider.GetUtcNow();
            edit.Feed = Feed.IsActive ? new FeedRecorder(edit, Feed.Current.Log.SplitsAsOf) : null;
            edit.Expire(Options.MaxHistoryEntries, KeepHistoryFromMs(data), MinExpiredPerEdit + (2 * changes));
            var result = change(edit);
            var feed = edit.Feed is null ? null : Feed.Prepare(edit.Feed.Finish(), edit.Writes);
            edit.Commit();
            Publish(data, edit.NpasMayDiffer);
            if (feed is not null)
            {
                Feed.Publish(feed);
            }

            if (edit.SetsCursorBack && _cursorWatches.TryRemove(region, out var watch))
            {
                watch.Cancel();
            }

            return result;
        }
        finally
        {
            if (isBulk)
            {
                Tidy(data);
            }
        }
    }

    /// <summary>Gives a token that is canceled, under the gate, when a load next sets one of a region's cursors back.</summary>
    public CancellationToken WatchCursors(Region region) => _cursorWatches.GetOrAdd(region, _ => new()).Token;

    public void FollowSplits() => Feed.FollowSplits(_status, Options.TimeProvider.GetUtcNow());

    public async ValueTask DisposeAsync()
    {
        await _gate.WaitAsync().ConfigureAwait(false);
        try
        {
            if (!_disposed)
            {
                _disposed = true;
                if (!Options.ReadOnly)
                {
                    Documents.TryTidy();
                }

                Feed.Current.Replaced.TrySetResult();
                Documents.Dispose();
                Files.Dispose();
            }
        }
        finally
        {
            _gate.Release();
        }
    }

    private RegionData CreateRegion(Region region)
    {
        // It is kept even if its first edit fails, as that may leave garbage, but it shows only after a commit.
        var data = RegionData.Create(Documents, region);
        Documents.Commit([StoreRoot.Write([.. _regions.Keys, region]), data.State.ToDocument(region)]);
        return _regions[region] = data;
    }

    // A file dated far ahead must not wipe the history, so the local clock has a veto.
    private long KeepHistoryFromMs(RegionData data) =>
        Math.Min(data.State.Tables.Max(table => table.NewestMs), Options.TimeProvider.GetUtcNow().ToUnixTimeMilliseconds())
        - (long)Options.HistoryRetention.TotalMilliseconds;

    private void Tidy(RegionData data)
    {
        try
        {
            data.CollectGarbage();
            while (data.HistoryLog.ShouldExpire(Options.MaxHistoryEntries, long.MinValue))
            {
                Edit(data.Region, isBulk: false, changes: 1000, edit => edit);
            }
        }
        catch (StoreException e)
        {
            Logger.TidyingFailed(data.Region, e);
        }
    }

    private void Publish(RegionData data, bool npasMayDiffer)
    {
        _regions[data.Region] = data;
        _routes = _routes.With(data.Publish(npasMayDiffer));
        var status = new RegionStatus
        {
            Region = data.Region,
            Counts = RegionState.Kinds.ToDictionary(kind => kind, kind => data.State[kind].LiveCount),
            Cursors = data.State.Cursors(),
            Splits = data.State.Splits.All,
            HistoryEntries = data.HistoryLog.Count,
        };
        bool isEmpty = status.Cursors.Count + status.Splits.Count + status.HistoryEntries + status.Counts.Values.Sum() == 0;
        _status = [.. _status.Where(other => other.Region != data.Region).Concat(isEmpty ? [] : [status]).OrderBy(s => s.Region)];
    }
}
