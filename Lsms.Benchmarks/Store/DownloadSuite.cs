using static Lsms.Benchmarks.Report;

namespace Lsms.Benchmarks.Store;

/// <summary>Durable downloads through the real client, beside SQLite, and a SWIM recovery.</summary>
internal static class DownloadSuite
{
    public static async Task RunAsync(Workspace workspace)
    {
        var sample = workspace.Region.Sample(1_300_000);
        string folder = workspace.NewFolder();
        await using var store = await workspace.LoadStoreAsync(folder);

        // The warm-up fills the store's journal, so that the measured part pays for folding it. The first million fill its history.
        await RateOfAsync(0, 70, part => ScriptedNpac.SendInProcessAsync(store, part));
        double ours = await RateOfAsync(70, 90, part => ScriptedNpac.SendInProcessAsync(store, part));
        double xml = await RateOfAsync(90, 100, part => ScriptedNpac.SendOverTlsAsync(store, part, workspace.NewFolder()));
        double full = await RateOfAsync(100, 130, part => ScriptedNpac.SendInProcessAsync(store, part));
        var sqlite = workspace.LoadSqlite();
        double each = await RateOfAsync(0, 5, part => InSqliteAsync(part, 1));
        double grouped = await RateOfAsync(70, 90, part => InSqliteAsync(part, ScriptedNpac.InFlight));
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

        // Each part is made just before it is sent, or the collector would spend its time on the benchmark's own objects.
        async Task<double> RateOfAsync(int from, int to, Func<Change[], Task<double>> seconds)
        {
            Change[] part = [.. LiveTraffic.Streamed(sample).Take((sample.Length * from / 130)..(sample.Length * to / 130))];
            GC.Collect();
            return part.Length / await seconds(part);
        }

        Task<double> InSqliteAsync(Change[] changes, int perCommit) =>
            Task.FromResult(Seconds(() => changes.Chunk(perCommit).ToList().ForEach(sqlite.Commit)));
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
