namespace Lsms.Npac.Simulation;

/// <summary>The LSMS's store on a disk that loses power. Each commit takes a while, so that the power can go before it ends.</summary>
internal sealed class SimulatedMachine : IRoutingStore, IAsyncDisposable
{
    private readonly Random _random;
    private readonly RoutingStoreOptions _options;
    private VolatileDisk _disk = VolatileDisk.CreateStore();
    private VolatileDisk? _afterLoss;
    private int _changesUntilLoss = -1;

    public SimulatedMachine(Random random, TimeProvider clock)
    {
        _random = random;
        _options = new()
        {
            TimeProvider = clock,
            CheckpointBytes = 200_000,
            JournalBytes = 1000,
            PageCacheBytes = 1000,
            MaxFeedEntries = 30,
            MaxHistoryEntries = random.Next(2) == 0 ? 8 : 100_000,
        };
        Store = Open();
    }

    public RoutingStore Store { get; private set; }

    public bool IsDown => _afterLoss is not null;

    public void LosePower() => _afterLoss ??= _disk.AfterPowerLoss(_random);

    public void LosePowerAfter(int diskChanges) => _changesUntilLoss = diskChanges;

    public async Task BootAsync()
    {
        await Store.DisposeAsync();
        (_disk, _afterLoss, _changesUntilLoss) = (_afterLoss!, null, -1);
        Store = Open();
    }

    public async ValueTask<IReadOnlyList<ChangeOutcome>> ApplyAsync(
        ChangeBatch batch,
        CancellationToken cancellationToken = default
    )
    {
        // Run from the region's own scheduler, each of these lets the link and the NPAC take a turn.
        for (int turns = 0; turns < 3; turns++)
        {
            await Task.Factory.StartNew(() => { }, cancellationToken, TaskCreationOptions.None, Scheduler);
        }

        return await Store.ApplyAsync(batch, cancellationToken);
    }

    public TaskScheduler Scheduler { get; init; } = TaskScheduler.Default;

    public ValueTask<IReadOnlyDictionary<DataType, RecoveryCursor>> GetCursorsAsync(
        Region region,
        CancellationToken cancellationToken = default
    ) => Store.GetCursorsAsync(region, cancellationToken);

    public IAsyncEnumerable<NpacRecord> ReadAsync(
        Region region,
        RecordRange range,
        CancellationToken cancellationToken = default
    ) => Store.ReadAsync(region, range, cancellationToken);

    public ValueTask DisposeAsync() => Store.DisposeAsync();

    private RoutingStore Open()
    {
        _disk.BeforeChange = () =>
        {
            if (_changesUntilLoss-- == 0 || IsDown)
            {
                LosePower();
                throw new IOException("The power is off.");
            }
        };
        return new(_disk.Files, _options);
    }
}
