namespace Lsms.Npac;

/// <summary>An NPAC core, an LSMS on a link that can be broken, and a fake clock. It works with any test framework and never sleeps.</summary>
/// <remarks>Messages flow by themselves. Await <see cref="SettleAsync"/> before looking at the store or the trace.</remarks>
public sealed class TestRegion : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromDays(1);

    private readonly TestClock _clock;
    private readonly List<TestLsms> _all = [];

    internal TestRegion(TestRegionOptions options, TestScheduler scheduler)
    {
        (Options, Scheduler, _clock, Jitter) = (options, scheduler, new(options.StartTime), new(options.Seed));
        Npac = new(
            new()
            {
                Region = options.Region,
                TimeProvider = _clock,
                FirstId = options.FirstId,
                Scheduler = scheduler,
            }
        );
    }

    /// <summary>The NPAC core.</summary>
    public NpacCore Npac { get; }

    /// <summary>The fake clock. <see cref="AdvanceAsync"/> moves it.</summary>
    public TimeProvider Clock => _clock;

    /// <summary>The first LSMS.</summary>
    public TestLsms Lsms => _all[0];

    /// <summary>The first LSMS's link.</summary>
    public TestLink Link => Lsms.Link;

    /// <summary>The first LSMS's client.</summary>
    public LsmsClient Client => Lsms.Client;

    /// <summary>The first LSMS's store, unless it was given one of another type.</summary>
    public RoutingStore Store => Lsms.Store;

    /// <summary>The first LSMS's account at the NPAC.</summary>
    public LsmsAccount Account => Lsms.Account;

    /// <summary>The messages on the first LSMS's link.</summary>
    public MessageTrace Trace => Lsms.Link.Trace;

    internal TestRegionOptions Options { get; }

    internal TestScheduler Scheduler { get; }

    internal Random Jitter { get; }

    /// <summary>Makes a region with one LSMS that is associated and current, and an empty trace.</summary>
    public static async Task<TestRegion> StartAsync(TestRegionOptions? options = null)
    {
        var region = new TestRegion(options ?? new(), new TestScheduler());
        await region.AddLsmsAsync(region.Options.Lsms);
        return region;
    }

    /// <summary>Adds an LSMS and its provider, and starts its client. It gets only what happens from now on.</summary>
    public async Task<TestLsms> AddLsmsAsync(TestLsmsOptions options)
    {
        var lsms = new TestLsms(this, options, Npac.AddLsms(options.Spid, options.Profile));
        _all.Add(lsms);
        await lsms.StartAsync();
        if (Npac.Query(new RecordQuery(RecordRange.Of(RecordKey.For(lsms.Account.Spid)))).Count == 0)
        {
            Npac.Network.AddProvider(options.Spid, $"Provider {options.Spid}");
        }

        await SettleAsync();
        lsms.Link.Trace.Clear();
        return lsms;
    }

    /// <summary>Looks a number up in the first LSMS's store.</summary>
    public Route Lookup(string tn) => Lsms.Lookup(tn);

    /// <summary>Waits until everything that can happen without the clock moving has happened.</summary>
    public Task SettleAsync() => Scheduler.WhenIdleAsync();

    /// <summary>Moves the clock, letting each timer's effects settle before the next fires.</summary>
    public Task AdvanceAsync(TimeSpan time) => StepAsync(() => false, _clock.GetUtcNow() + time);

    /// <summary>Moves the clock from timer to timer until a condition holds.</summary>
    /// <exception cref="TimeoutException">It does not hold after a day on the fake clock.</exception>
    public async Task AdvanceUntilAsync(Func<bool> condition)
    {
        if (!await StepAsync(condition, _clock.GetUtcNow() + Patience))
        {
            throw new TimeoutException(
                $"Still waiting after a day on the fake clock. {string.Join(" ", _all.Select(lsms => $"{lsms.Account.Spid} is {lsms.Client.Status.State}: {lsms.Client.Status.Error?.Message}"))}"
            );
        }
    }

    /// <summary>Runs an operation that may wait for a timeout or a new bind, moving the clock as far as it needs.</summary>
    public async Task RunAsync(Func<Task> operation)
    {
        Task? running = null;
        await Scheduler.RunAsync(() => Task.FromResult((running = operation()).IsCompleted));
        await AdvanceUntilAsync(() => running!.IsCompleted);
        await running!;
    }

    /// <summary>Stops the clients, and disposes the stores that the region made.</summary>
    public async ValueTask DisposeAsync()
    {
        foreach (var lsms in _all)
        {
            await lsms.DisposeAsync();
        }
    }

    private async Task<bool> StepAsync(Func<bool> condition, DateTimeOffset limit)
    {
        do
        {
            await SettleAsync();
            if (condition())
            {
                return true;
            }
        } while (_clock.Step(limit));
        return condition();
    }
}
