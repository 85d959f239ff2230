using System.Diagnostics;

namespace Lsms.Benchmarks;

/// <summary>Loads or opens a store in a process of its own, so that its time includes the JIT and its memory nothing else.</summary>
internal static class FreshProcess
{
    public const string Command = "--child";

    private static string Executable => Path.Combine(AppContext.BaseDirectory, "Lsms.Benchmarks");

    /// <summary>Gives the seconds taken and the peak of resident memory.</summary>
    public static async Task<(double Seconds, double PeakBytes)> LoadAsync(string folder, string file) =>
        await RunAsync("load", folder, file) is var figures ? (figures[0], figures[1]) : default;

    /// <summary>Gives the seconds until lookups and until changes by id can be served, and the memory then.</summary>
    public static async Task<(double Seconds, double SecondsWithIds, double HeapBytes, double ResidentBytes)> OpenAsync(
        string folder
    ) => await RunAsync("open", folder) is var figures ? (figures[0], figures[1], figures[2], figures[3]) : default;

    public static async Task ServeAsync(string[] args)
    {
        long started = Stopwatch.GetTimestamp();
        await using var store = await RoutingStore.OpenAsync(args[1]);
        if (args[0] == "load")
        {
            await store.LoadAsync(Region.Midwest, [args[2]]);
            await store.DisposeAsync();
            Console.WriteLine($"{Stopwatch.GetElapsedTime(started).TotalSeconds} {Process.GetCurrentProcess().PeakWorkingSet64}");
            return;
        }

        double opened = Stopwatch.GetElapsedTime(started).TotalSeconds;
        await store.GetAsync(Region.Midwest, RecordKey.ForId(RecordKind.SubscriptionVersion, RegionGenerator.IdOf(0)));
        double withIds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        Console.WriteLine($"{opened} {withIds} {GC.GetTotalMemory(forceFullCollection: false)} {Environment.WorkingSet}");
    }

    private static async Task<double[]> RunAsync(params string[] args)
    {
        using var process = Process.Start(
            new ProcessStartInfo(Executable, [Command, .. args]) { RedirectStandardOutput = true }
        )!;
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Report.Require(process.ExitCode == 0, $"'{args[0]}' failed");
        return [.. output.Split(' ').Select(figure => double.Parse(figure, null))];
    }
}
