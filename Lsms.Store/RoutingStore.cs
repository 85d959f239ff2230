using Lsms.Store.Bdd;
using Lsms.Store.Disk;
using Lsms.Store.Feed;
using Lsms.Store.Loading;
using Lsms.Store.Migration;
using Lsms.Store.Splits;
using Lsms.Store.Tables;

namespace Lsms.Store;

/// <summary>The routes of all eight regions, kept in LiteDB and answered from memory. All members are thread-safe.</summary>
public sealed class RoutingStore : IRoutingStore, IAsyncDisposable
{
    private readonly StoreEngine _engine;
    private readonly TimeProvider _clock;

    internal RoutingStore(StoreFiles files, RoutingStoreOptions options)
    {
        (_engine, _clock) = (new(files, options), options.TimeProvider);
        Feed = new(_engine);
    }

    /// <summary>The store's changes, for network elements and other copies.</summary>
    public ChangeFeed Feed { get; }

    /// <summary>Opens the store in a folder, creating both if need be.</summary>
    /// <exception cref="StoreException">The store is in use, damaged, of a newer format, or out of reach.</exception>
    public static Task<RoutingStore> OpenAsync(
        string folder,
        RoutingStoreOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        return Task.Run(() => Open(folder, options ?? new()), cancellationToken);
    }

    /// <summary>Makes an empty store that follows the same rules but keeps nothing on disk. It is meant for tests.</summary>
    public static RoutingStore CreateInMemory(RoutingStoreOptions? options = null) =>
        new(
            StoreFiles.InMemory(),
            (options ?? new()) with
            {
                CheckpointBytes = 1 << 20,
                JournalBytes = 1 << 20,
                PageCacheBytes = 1 << 20,
            }
        );

    /// <summary>Finds a number's route: its SV, else its block, else default routing. It takes no lock and allocates nothing.</summary>
    public Route Lookup(PhoneNumber tn) => _engine.Routes.Lookup(tn, _clock);

    /// <summary>The counts and cursors of each region that holds anything, as of the last commit.</summary>
    public IReadOnlyList<RegionStatus> GetStatus() => _engine.Status;

    /// <summary>Reads a number's whole SV, from whichever region has it.</summary>
    public async ValueTask<SubscriptionVersion?> FindAsync(PhoneNumber tn, CancellationToken cancellationToken = default) =>
        Lookup(tn) is { Result: RouteResult.Ported, Region: { } region }
            ? (SubscriptionVersion?)await GetAsync(region, RecordKey.For(tn, null), cancellationToken).ConfigureAwait(false)
            : null;

    /// <summary>Reads a whole record of any kind by its id, its number, or both.</summary>
    public ValueTask<NpacRecord?> GetAsync(Region region, RecordKey key, CancellationToken cancellationToken = default) =>
        _engine.ReadAsync(region, data => RecordReader.Find(data, key, _clock.GetUtcNow()), null, cancellationToken);

    /// <inheritdoc/>
    public IAsyncEnumerable<NpacRecord> ReadAsync(
        Region region,
        RecordRange range,
        CancellationToken cancellationToken = default
    ) => RecordReader.ReadAsync(_engine, region, range, default, cancellationToken);

    /// <summary>Streams a region's SVs, and then its blocks, that are on an LRN or belong to a provider.</summary>
    public IAsyncEnumerable<RoutingRecord> QueryAsync(
        Region region,
        RouteFilter filter,
        CancellationToken cancellationToken = default
    ) =>
        new[] { RecordKind.SubscriptionVersion, RecordKind.Block }
            .ToAsyncEnumerable()
            .SelectMany(kind =>
                RecordReader.ReadAsync(_engine, region, RecordRange.All(kind), new() { Filter = filter }, cancellationToken)
            )
            .Cast<RoutingRecord>();

    /// <inheritdoc/>
    /// <exception cref="StoreException">The disk failed or is full. Nothing was applied, and the store can be used again.</exception>
    public ValueTask<IReadOnlyList<ChangeOutcome>> ApplyAsync(ChangeBatch batch, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(batch);
        return _engine.RunAsync(
            () => _engine.Edit(batch.Region, isBulk: false, batch.Changes.Count, edit => BatchEdit.Apply(edit, batch)),
            cancellationToken
        );
    }

    /// <inheritdoc/>
    public ValueTask<IReadOnlyDictionary<DataType, RecoveryCursor>> GetCursorsAsync(
        Region region,
        CancellationToken cancellationToken = default
    )
    {
        // The watch comes first, so that no load falls between the two.
        var setBack = _engine.WatchCursors(region);
        return new(new WatchedCursors(GetStatus().FirstOrDefault(status => status.Region == region)?.Cursors, setBack));
    }

    /// <summary>Loads BDD files, given in any order. Either all apply or none does. Lookups go on meanwhile.</summary>
    /// <returns>One result for each file, oldest file first.</returns>
    /// <exception cref="BddException">A file was refused.</exception>
    /// <exception cref="StoreException">The disk failed or is full.</exception>
    public async Task<IReadOnlyList<LoadResult>> LoadAsync(
        Region region,
        IEnumerable<string> paths,
        LoadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        _engine.ThrowIfReadOnly();
        try
        {
            var splits = await _engine
                .ReadAsync(region, data => data.State.Splits, SplitList.None, cancellationToken)
                .ConfigureAwait(false);
            using var load = new BulkLoad(_engine.Files.CreateScratch(), options ?? new(), _engine.Options.SortRunRows, splits);
            await load.ReadAsync(paths, _clock.GetUtcNow(), cancellationToken).ConfigureAwait(false);
            var results = await _engine
                .BulkEditAsync(region, edit => load.Apply(edit, cancellationToken), cancellationToken)
                .ConfigureAwait(false);
            Array.ForEach(results, r => _engine.Logger.Loaded(r.Path, region, r.Records, r.Applied, r.Purged));
            return results;
        }
        catch (IOException e)
        {
            throw new StoreException(StoreError.DiskFailure, $"The store's disk failed: {e.Message}", e);
        }
    }

    /// <summary>Writes a region as full BDD files, dated by its cursors, that <see cref="LoadAsync"/> reads back.</summary>
    /// <returns>The files. A kind that the store has never had is left out.</returns>
    /// <remarks>It logs a warning if a file claims a range that was never loaded, or is dated before a gap.</remarks>
    public Task<IReadOnlyList<string>> ExportAsync(Region region, string folder, CancellationToken cancellationToken = default) =>
        ExportAsync(region, folder, _engine.Logger.ExportIsPartial, cancellationToken);

    internal async Task<IReadOnlyList<string>> ExportAsync(
        Region region,
        string folder,
        Action<string> warn,
        CancellationToken cancellationToken
    )
    {
        var state = await _engine
            .ReadAsync<RegionState?>(region, data => data.State, null, cancellationToken)
            .ConfigureAwait(false);
        var paths = new List<string>();
        foreach (var kind in RegionState.Kinds.Where(kind => state?[kind] is { Cursor: not null } or { LiveCount: > 0 }))
        {
            Directory.CreateDirectory(folder);
            paths.Add(
                await BulkExport
                    .WriteAsync(this, region, kind, state![kind], folder, warn, cancellationToken)
                    .ConfigureAwait(false)
            );
        }

        return paths;
    }

    /// <summary>Applies SPID migration (SMURF) files, all or none. Applying them again changes nothing.</summary>
    /// <param name="region">The region.</param>
    /// <param name="paths">The files, in any order.</param>
    /// <param name="dryRun">Only counts what would move.</param>
    /// <param name="cancellationToken">Stops the reading of the files.</param>
    /// <exception cref="BddException">A file was refused.</exception>
    public async Task<MigrationResult> MigrateAsync(
        Region region,
        IEnumerable<string> paths,
        bool dryRun = false,
        CancellationToken cancellationToken = default
    )
    {
        var changes = new List<MigrationChange>();
        foreach (string path in paths)
        {
            var read = await SmurfFile.ReadAsync(path, cancellationToken).ConfigureAwait(false);
            FileTime.ThrowIfFarAhead(path, read.FirstOrDefault()?.Time ?? default, _clock.GetUtcNow());
            changes.AddRange(read);
        }

        return await (
            dryRun
                ? _engine
                    .ReadAsync(region, data => new MigrationEdit(RegionEdit.DryRun(data)).Run(changes), new(), cancellationToken)
                    .AsTask()
                : _engine.BulkEditAsync(region, edit => new MigrationEdit(edit).Run(changes), cancellationToken)
        ).ConfigureAwait(false);
    }

    /// <summary>Enters an NPA split, of which the NPAC sends no word.</summary>
    /// <returns>False if this very split was entered before.</returns>
    /// <exception cref="InvalidOperationException">
    /// One of the codes is in another split that has not ended by then, the codes have different holders, the new code has
    /// SVs or blocks before the start, or two records would get one number.
    /// </exception>
    public Task<bool> AddSplitAsync(Region region, NpaSplit split, CancellationToken cancellationToken = default) =>
        _engine.BulkEditAsync(region, edit => SplitEdit.Add(edit, split), cancellationToken);

    /// <summary>Removes a code's split, and gives its SVs and blocks their old numbers again.</summary>
    /// <returns>False if the code has no split.</returns>
    /// <exception cref="InvalidOperationException">The new code was split again, or two records would get one number.</exception>
    public Task<bool> RemoveSplitAsync(Region region, NpaNxx oldCode, CancellationToken cancellationToken = default) =>
        _engine.BulkEditAsync(region, edit => SplitEdit.Remove(edit, oldCode), cancellationToken);

    /// <summary>Reads everything from disk, and checks every checksum and index. Changes wait meanwhile; lookups do not.</summary>
    /// <returns>The number of records checked.</returns>
    /// <exception cref="StoreException">The store is damaged.</exception>
    public async Task<long> VerifyAsync(CancellationToken cancellationToken = default) =>
        await _engine
            .RunAsync(
                () =>
                {
                    _engine.Documents.DropCache();
                    _ = new FeedWriter(_engine.Documents, _engine.Options.MaxFeedEntries);
                    return _engine.Regions.Values.Sum(data => StoreCheck.Run(data, cancellationToken));
                },
                cancellationToken
            )
            .ConfigureAwait(false);

    /// <summary>Copies the store, as of one commit, to a new or empty folder. Changes and lookups go on meanwhile.</summary>
    /// <exception cref="IOException">The folder is not empty, or cannot be written.</exception>
    public Task BackupAsync(string folder, CancellationToken cancellationToken = default) =>
        StoreBackup.RunAsync(_engine, folder, cancellationToken);

    /// <summary>Waits for the work under way, and closes the files.</summary>
    public ValueTask DisposeAsync() => _engine.DisposeAsync();

    internal static RoutingStore Open(string folder, RoutingStoreOptions options) =>
        new(StoreFiles.Open(folder, options.ReadOnly, options.CreateIfMissing && !options.ReadOnly), options);
}
