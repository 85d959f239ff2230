using BenchmarkDotNet.Attributes;

namespace Lsms.Benchmarks.Store;

/// <summary>Random lookups on one thread. Every number is ported, so that no lookup ends early.</summary>
[MemoryDiagnoser]
public class LookupBenchmarks
{
    private const int PerCall = 10_000;

    private int _next;

    internal static (
        RoutingStore Store,
        SqlitePeer Sqlite,
        Dictionary<long, int> Dictionary,
        PhoneNumber[] Numbers
    ) Data
    { get; set; }

    [Benchmark(OperationsPerInvoke = PerCall)]
    public long Lsms()
    {
        var (store, sum) = (Data.Store, 0L);
        foreach (var tn in NextNumbers())
        {
            sum += store.Lookup(tn).Lrn?.Value ?? 0;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = PerCall)]
    public long Dictionary()
    {
        var (dictionary, sum) = (Data.Dictionary, 0L);
        foreach (var tn in NextNumbers())
        {
            sum += dictionary.TryGetValue(tn.Value, out int routing) ? routing : 0;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = PerCall)]
    public long Sqlite()
    {
        var (sqlite, sum) = (Data.Sqlite, 0L);
        foreach (var tn in NextNumbers())
        {
            sum += sqlite.Lookup(tn.Value);
        }

        return sum;
    }

    private ReadOnlySpan<PhoneNumber> NextNumbers() =>
        Data.Numbers.AsSpan((_next = (_next + 1) % (Data.Numbers.Length / PerCall)) * PerCall, PerCall);
}
