using static Lsms.Benchmarks.Report;

namespace Lsms.Benchmarks.Store;

/// <summary>Durable downloads through the real client, beside SQLite, and a SWIM recovery.</summary>
internal static class DownloadSuite
{
    public static async Task RunAsync(Workspace workspace)
    {
        var traffic = LiveTraffic.On(workspace.Region.Sample(1_300_000));

        // The warm-up fills the store's journal, so that the measured part pays for folding it. The first million fill its history.
        var (warmUp, measured, overTls, expiring) = (Part(0, 7), Part(7, 9), Part(9, 10), Part(10, 13));
        string folder = workspace.NewFolder();
        await using var store = await workspace.LoadStoreAsync(folder);
        await ScriptedNpac.SendInProcessAsync(store, warmUp);
        double ours = measured.Length / await ScriptedNpac.SendInProcessAsync(store, measured);
        double xml = overTls.Length / await ScriptedNpac.SendOverTlsAsync(store, overTls, workspace.NewFolder());
        double full = expiring.Length / await ScriptedNpac.SendInProcessAsync(store, expiring);
        var sqlite = workspace.LoadSqlite();
        Change[] some = warmUp[..(warmUp.Length / 20)];
        double each = some.Length / Seconds(() => Array.ForEach(some, change => sqlite.Commit([change])));
        double grouped = measured.Length / Seconds(() => measured.Chunk(ScriptedNpac.InFlight).ToList().ForEach(sqlite.Commit));
        sqlite.Dispose();
        workspace.Sqlite = null;
        Row("Durable downloads, 100 in flight", $"{ours:N0}/s", $"SQLite committing each {each:N0}/s", $"{ours / each:F1}x");
        Row("The same", $"{ours:N0}/s", $"SQLite in groups of 100 {grouped:N0}/s", $"{ours / grouped:F2}x");
        Row("The same as XML over TLS", $"{xml:N0}/s", $"in process {ours:N0}/s", $"{xml / ours:F2}x");
        Row("In process, once the history is full", $"{full:N0}/s", $"SQLite committing each {each:N0}/s", $"{full / each:F1}x");
        await RecoverAsync(workspace, store);
        long history = store.GetStatus()[0].HistoryEntries;
        double closing = await SecondsAsync(() => store.DisposeAsync().AsTask());
        Row(
            $"Closing after all that, and opening with {history:N0} history entries",
            $"{closing:F1} s and {(await FreshProcess.OpenAsync(folder)).SecondsWithIds:F1} s"
        );

        Change[] Part(int from, int to) => traffic[(traffic.Length * from / 13)..(traffic.Length * to / 13)];
    }

    /// <summary>Downloads a second on a store that is far larger than its page cache.</summary>
    public static async Task<double> RateAsync(RegionGenerator region, string file, string folder)
    {
        var traffic = LiveTraffic.On(region.Sample(600_000));
        await using var store = await RoutingStore.OpenAsync(folder);
        await store.LoadAsync(Region.Midwest, [file]);
        var (warmUp, measured) = (traffic[..(traffic.Length * 3 / 4)], traffic[(traffic.Length * 3 / 4)..]);
        await ScriptedNpac.SendInProcessAsync(store, warmUp);
        return measured.Length / await ScriptedNpac.SendInProcessAsync(store, measured);
    }

    private static async Task RecoverAsync(Workspace workspace, RoutingStore store)
    {
        var npac = new NpacCore(new() { FirstId = int.MinValue });
        var transport = npac.AddLsms("1234").CreateTransport();
        var missed = workspace.Region.Sample(50_000);
        Array.ForEach(missed, sv => npac.Port($"{sv.Tn}", "5678", "7735550000"));
        await using var client = new LsmsClient(transport, store, new() { Spid = "1234", Region = Region.Midwest });
        await store.ApplyAsync(
            new(Region.Midwest, [])
            {
                Cursors = new Dictionary<DataType, RecoveryCursor>
                {
                    [DataType.SubscriptionVersions] = new(npac.Now, CursorGap.None),
                },
            }
        );
        double seconds = await SecondsAsync(async () =>
        {
            await client.StartAsync();
            await client.WaitUntilCurrentAsync();
        });
        Require(missed.All(sv => store.Lookup(new(sv.Tn)).Lrn?.Value == 7735550000), "the recovery lost changes");
        Row($"SWIM recovery of {missed.Length:N0} changes", $"{seconds:F1} s");
    }
}
