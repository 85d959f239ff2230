namespace Lsms.Tests.Support;

/// <summary>Short ways to set up and judge a test region.</summary>
internal static class Bench
{
    public static readonly LsmsProfile Cmip = new();
    public static readonly LsmsProfile ByTime = new() { Swim = false };
    public static readonly LsmsProfile Xml = new() { NpacInterface = NpacInterface.Xml };

    public static Task<TestRegion> StartAsync(
        LsmsProfile? profile = null,
        IRoutingStore? store = null,
        Func<LsmsClientOptions, LsmsClientOptions>? client = null
    ) =>
        TestRegion.StartAsync(
            new()
            {
                Lsms = new()
                {
                    Profile = profile ?? Cmip,
                    Store = store,
                    Client = client,
                },
            }
        );

    public static async Task AssertCleanAuditAsync(this TestRegion bench)
    {
        await bench.SettleAsync();
        var audit = await bench.Npac.AuditAsync();
        Assert.Empty(audit.Discrepancies);
        Assert.NotEqual(0, audit.RecordsCompared);
    }

    /// <summary>Lets what was set up arrive, and forgets its messages.</summary>
    public static async Task ArrangedAsync(this TestRegion bench)
    {
        await bench.AdvanceAsync(TimeSpan.FromSeconds(5));
        bench.Trace.Clear();
    }

    public static async Task DropAsync(this TestRegion bench)
    {
        await bench.ArrangedAsync();
        bench.Link.Drop();
        await bench.SettleAsync();
    }

    public static async Task<NpacError> RefusedAsync(this TestRegion bench, Func<Task> request) =>
        (await Assert.ThrowsAsync<NpacException>(() => bench.RunAsync(request))).Error;

    public static string RouteOf(this TestRegion bench, string tn = Tn) => bench.Lookup(tn).ToString();

    public static async Task<List<QueryResult>> QueryAsync(this TestRegion bench, RecordQuery query)
    {
        List<QueryResult> results = [];
        await bench.RunAsync(async () => results = await bench.Client.Npac.QueryAsync(query).ToListAsync());
        return results;
    }
}
