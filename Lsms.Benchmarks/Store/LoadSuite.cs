using static Lsms.Benchmarks.Report;

namespace Lsms.Benchmarks.Store;

/// <summary>Loading and opening a store, and the room that it takes.</summary>
internal static class LoadSuite
{
    private const double Country = 514e6;

    public static async Task RunAsync(Workspace workspace)
    {
        var (region, file) = (workspace.Region, workspace.File);
        workspace.Sqlite?.Dispose();
        workspace.Sqlite = null;
        double sqlite = Seconds(() => workspace.LoadSqlite());
        var plain = await MeasureAsync(workspace, file, region.Count, runs: 3);
        Row(
            $"Load of {region.Count:N0} SVs in TN order",
            $"{plain.Load:F2} s",
            $"SQLite {sqlite:F1} s",
            $"{sqlite / plain.Load:F1}x"
        );
        Show(plain, new FileInfo(file).Length, new FileInfo(workspace.Sqlite!.Path).Length / (double)region.Count);

        string shuffledFile = region.Write(workspace.NewFolder(), shuffled: true);
        sqlite = Seconds(() => SqlitePeer.Load(workspace.NewFolder(), shuffledFile).Dispose());
        var shuffled = await MeasureAsync(workspace, shuffledFile, region.Count, runs: 3);
        Row(
            "Load in shuffled order",
            $"{shuffled.Load:F2} s, peak {shuffled.Peak / 1e6:N0} MB",
            $"SQLite {sqlite:F1} s",
            $"{sqlite / shuffled.Load:F1}x"
        );

        var billed = await MeasureAsync(
            workspace,
            region.Write(workspace.NewFolder(), ownBillingIds: true),
            region.Count,
            runs: 1
        );
        Row(
            "Every SV with its own billing id",
            $"load {billed.Load:F2} s; per SV, {billed.Heap:F1} bytes of heap and {billed.Disk:F1} of disk"
        );
    }

    public static async Task RunAtScaleAsync(Workspace workspace)
    {
        var small = await MeasureAsync(workspace, workspace.File, workspace.Region.Count, runs: 3);
        var region = new RegionGenerator(10 * workspace.Region.Count);
        string file = region.Write(workspace.NewFolder());
        var large = await MeasureAsync(workspace, file, region.Count, runs: 1);
        Row(
            $"Load of {region.Count:N0} SVs",
            $"{large.Load:F1} s",
            $"a tenth of them {small.Load:F2} s",
            $"{large.Load / small.Load:F1}x"
        );
        Show(large, new FileInfo(file).Length, null);
        Row("Durable downloads, 100 in flight", $"{await DownloadSuite.RateAsync(region, file, workspace.NewFolder()):N0}/s");
        double scale = Country / region.Count;
        Row(
            "Projection to 514 million, not measured",
            $"load {large.Load * scale:F0} s, open {large.OpenWithIds * scale:F0} s, {large.Resident * Country / (1 << 30):F1} GiB resident, {large.Disk * Country / (1 << 30):F1} GiB of disk"
        );
        File.Delete(file);
    }

    private static void Show(Figures figures, long fileBytes, double? sqliteDisk)
    {
        Row("Peak resident memory of that load", $"{figures.Peak / 1e6:N0} MB", $"the file is {fileBytes / 1e6:N0} MB");
        Row("Opening, until lookups are answered", $"{figures.Open:F2} s", $"its load", $"{figures.Open / figures.Load:F2}");
        Row(
            "Opening, with the id index built",
            $"{figures.OpenWithIds:F2} s",
            $"its load",
            $"{figures.OpenWithIds / figures.Load:F2}"
        );
        Row(
            "Memory per SV, all indexes built",
            $"{figures.Heap:F1} bytes of heap; {figures.Resident:F1} resident, the runtime included"
        );
        Row(
            "Disk per SV",
            $"{figures.Disk:F1} bytes",
            sqliteDisk is null ? null : (FormattableString)$"SQLite {sqliteDisk:F1} bytes"
        );
    }

    private static async Task<Figures> MeasureAsync(Workspace workspace, string file, int count, int runs)
    {
        var all = new List<Figures>();
        for (int run = 0; run < runs; run++)
        {
            string folder = workspace.NewFolder();
            var (load, open) = (await FreshProcess.LoadAsync(folder, file), await FreshProcess.OpenAsync(folder));
            double disk = new DirectoryInfo(folder).GetFiles().Sum(one => one.Length);
            await using (var store = await RoutingStore.OpenAsync(folder))
            {
                Require(store.GetStatus()[0].Counts[RecordKind.SubscriptionVersion] == count, "the load lost SVs");
            }

            all.Add(
                new(
                    load.Seconds,
                    load.PeakBytes,
                    open.Seconds,
                    open.SecondsWithIds,
                    open.HeapBytes / count,
                    open.ResidentBytes / count,
                    disk / count
                )
            );
            Directory.Delete(folder, recursive: true);
        }

        return all[0] with
        {
            Load = Median(all.Select(one => one.Load)),
            Open = Median(all.Select(one => one.Open)),
            OpenWithIds = Median(all.Select(one => one.OpenWithIds)),
        };
    }

    private sealed record Figures(
        double Load,
        double Peak,
        double Open,
        double OpenWithIds,
        double Heap,
        double Resident,
        double Disk
    );
}
