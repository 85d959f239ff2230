namespace Lsms.Npac;

/// <summary>One LSMS of a <see cref="TestRegion"/>: a real client and store, on a link that can be broken.</summary>
public sealed class TestLsms
{
    private readonly TestRegion _region;
    private readonly TestLsmsOptions _options;
    private readonly RoutingStore? _ownStore;
    private readonly INpacTransport _transport;
    private IRoutingStore _store;

    internal TestLsms(TestRegion region, TestLsmsOptions options, LsmsAccount account)
    {
        (_region, _options, Account) = (region, options, account);
        _store = options.Store ?? (_ownStore = RoutingStore.CreateInMemory(new() { TimeProvider = region.Clock }));
        _transport = region.Options.Transport?.Invoke(region, account) ?? account.CreateTransport();
        Link = new(_transport, region.Clock) { WaitForClient = () => region.AdvanceUntilAsync(() => IsAtRest) };
        Client = CreateClient();
    }

    /// <summary>Its account at the NPAC.</summary>
    public LsmsAccount Account { get; }

    /// <summary>Its link.</summary>
    public TestLink Link { get; }

    /// <summary>Its client. A restart makes a new one.</summary>
    public LsmsClient Client { get; private set; }

    /// <summary>Its store.</summary>
    /// <exception cref="InvalidOperationException">It was given a store of another type.</exception>
    public RoutingStore Store =>
        _store as RoutingStore ?? throw new InvalidOperationException("This LSMS uses a store of your own. Ask that one.");

    private bool IsAtRest =>
        Client.Status.State is ClientState.Stopped or ClientState.Replaced
        || (Client.Status.State is ClientState.Current or ClientState.Incomplete && Account.IsAssociated);

    /// <summary>Looks a number up in its store.</summary>
    public Route Lookup(string tn) => Store.Lookup(PhoneNumber.Parse(tn));

    /// <summary>Ends the client as a crash would: the link drops, and nothing more is sent. The store stays.</summary>
    public async Task CrashAsync()
    {
        Link.Drop();
        await _region.RunAsync(() => Client.StopAsync());
    }

    /// <summary>Crashes the client, starts a new one on the same store or the one given, and waits until it has recovered.</summary>
    public async Task RestartAsync(IRoutingStore? store = null)
    {
        await BeginRestartAsync(store);
        await Link.RestoreAsync();
    }

    internal async Task BeginRestartAsync(IRoutingStore? store)
    {
        await CrashAsync();
        _store = store ?? _store;
        Client = CreateClient();
        Link.Restore();
        await Client.StartAsync();
    }

    internal async Task StartAsync()
    {
        await Client.StartAsync();
        await _region.SettleAsync();
    }

    internal async ValueTask DisposeAsync()
    {
        await CrashAsync();
        await (_ownStore?.DisposeAsync() ?? default);
        await ((_transport as IAsyncDisposable)?.DisposeAsync() ?? default);
    }

    private LsmsClient CreateClient()
    {
        var options = new LsmsClientOptions
        {
            Spid = _options.Spid,
            Region = _region.Npac.Region,
            UsesSwim = Account.Profile.Swim,
            UsesBlocks = Account.Profile.Blocks,
            TimeProvider = _region.Clock,
            Scheduler = _region.Scheduler,
            Jitter = _region.Jitter.NextDouble,
        };
        return new(Link, new TrackedStore(_store, _region.Scheduler), _options.Client?.Invoke(options) ?? options);
    }
}
