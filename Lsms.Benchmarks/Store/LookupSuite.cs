using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using static Lsms.Benchmarks.Report;

namespace Lsms.Benchmarks.Store;

/// <summary>Lookups beside SQLite and a dictionary, and while downloads are applied.</summary>
internal static class LookupSuite
{
    public static async Task RunAsync(Workspace workspace)
    {
        await using var store = await workspace.LoadStoreAsync();
        var sample = workspace.Region.Sample(4_000_000);
        Require(sample.All(sv => store.Lookup(new(sv.Tn)).Lrn?.Value == RegionGenerator.LrnOf(sv.Routing)), "a lookup is wrong");
        LookupBenchmarks.Data = (
            store,
            workspace.LoadSqlite(),
            workspace.Region.Svs().ToDictionary(sv => sv.Tn, sv => sv.Routing),
            [.. sample.Select(sv => new PhoneNumber(sv.Tn))]
        );
        var config = ManualConfig
            .CreateEmpty()
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(workspace.NewFolder())
            .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(2).WithIterationCount(5));

        // Several short runs, so that a slow minute on a shared machine does not fall on one of the three alone.
        var reports = Enumerable
            .Range(0, 5)
            .SelectMany(_ => BenchmarkRunner.Run<LookupBenchmarks>(config).Reports)
            .ToLookup(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name);
        double Nanoseconds(string name) => Median(reports[name].Select(report => report.ResultStatistics!.Median));
        var ours = reports["Lsms"].Last();
        Row(
            "Random lookup",
            $"{Nanoseconds("Lsms"):F1} ns, {ours.GcStats.GetBytesAllocatedPerOperation(ours.BenchmarkCase)} bytes allocated",
            $"SQLite {Nanoseconds("Sqlite"):N0} ns",
            $"{Nanoseconds("Sqlite") / Nanoseconds("Lsms"):F0}x"
        );
        Row(
            "The same",
            $"{Nanoseconds("Lsms"):F1} ns",
            $"`Dictionary<long,int>` {Nanoseconds("Dictionary"):F1} ns",
            $"{Nanoseconds("Dictionary") / Nanoseconds("Lsms"):F2}x"
        );

        LookupBenchmarks.Data = LookupBenchmarks.Data with { Dictionary = [] };

        // The changes are made as they are needed, or the collector would spend its time on the benchmark's own objects.
        using var traffic = LiveTraffic.Streamed(sample).GetEnumerator();
        await store.ApplyAsync(Next(traffic, 1));
        await UnderDownloadsAsync(store, traffic, perCommit: 1, pause: TimeSpan.FromMilliseconds(10));
        await UnderDownloadsAsync(store, traffic, perCommit: 100, pause: TimeSpan.FromMilliseconds(10));
        await UnderDownloadsAsync(store, traffic, perCommit: 100, pause: TimeSpan.Zero);
        LookupBenchmarks.Data = default;
    }

    private static async Task UnderDownloadsAsync(RoutingStore store, IEnumerator<Change> traffic, int perCommit, TimeSpan pause)
    {
        GC.Collect();
        var (idle, busy, rates) = (new List<double>(), new List<double>(), new List<double>());
        for (int round = 0; round < 21; round++)
        {
            idle.Add(LookupsPerSecond());
            var (lookups, applied) = (Task.Factory.StartNew(LookupsPerSecond, TaskCreationOptions.LongRunning), 0);
            double seconds = await SecondsAsync(async () =>
            {
                while (!lookups.IsCompleted)
                {
                    applied += (await store.ApplyAsync(Next(traffic, perCommit))).Count;
                    await Task.Delay(pause, TimeProvider.System);
                }
            });
            busy.Add(await lookups);
            rates.Add(applied / seconds);
        }

        Row(
            $"Lookups during {Median(rates):N0} downloads a second",
            $"{Median(busy) / 1e6:F1} million/s",
            $"idle {Median(idle) / 1e6:F1} million/s",
            $"{Median(busy) / Median(idle):P0}"
        );
    }

    private static ChangeBatch Next(IEnumerator<Change> traffic, int count) =>
        new(Region.Midwest, [.. Enumerable.Range(0, count).TakeWhile(_ => traffic.MoveNext()).Select(_ => traffic.Current)]);

    private static double LookupsPerSecond()
    {
        var (benchmark, calls, began) = (new LookupBenchmarks(), 0, System.Diagnostics.Stopwatch.StartNew());
        for (; began.Elapsed.TotalSeconds < 1; calls++)
        {
            benchmark.Lsms();
        }

        return calls * 10_000.0 / began.Elapsed.TotalSeconds;
    }
}
