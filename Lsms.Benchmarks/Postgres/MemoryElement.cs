using Lsms.Store.Feed;

namespace Lsms.Benchmarks.Postgres;

/// <summary>An element that keeps only the numbers and checksums of one region's SVs, by rising number.</summary>
internal sealed class MemoryElement(int capacity) : INetworkElement
{
    public List<long> Numbers { get; } = new(capacity);

    public List<long> Checksums { get; } = new(capacity);

    public Task<IReadOnlyList<RangeChecksum>> GetChecksumsAsync(
        Region region,
        IReadOnlyList<RecordRange> ranges,
        CancellationToken cancellationToken
    ) =>
        Task.FromResult<IReadOnlyList<RangeChecksum>>([
            .. ranges.Select(range =>
                IndexesOf(region, range).Aggregate(default(RangeChecksum), (sum, i) => sum.Add(Checksums[i]))
            ),
        ]);

    public Task<IReadOnlyDictionary<long, long>> GetRecordChecksumsAsync(
        Region region,
        RecordRange range,
        CancellationToken cancellationToken
    ) =>
        Task.FromResult<IReadOnlyDictionary<long, long>>(
            IndexesOf(region, range).ToDictionary(i => Numbers[i], i => Checksums[i])
        );

    public Task RepairAsync(IReadOnlyList<RecordEntry> repairs, CancellationToken cancellationToken)
    {
        foreach (var sv in repairs.Select(repair => (SubscriptionVersion)repair.After!))
        {
            Checksums[IndexOf(sv.Tn.Value)] = RecordChecksum.Of(sv);
        }

        return Task.CompletedTask;
    }

    private int IndexOf(long number) => Numbers.BinarySearch(number) is var found && found < 0 ? ~found : found;

    private IEnumerable<int> IndexesOf(Region region, RecordRange range) =>
        region == Region.Midwest && range.Kind == RecordKind.SubscriptionVersion
            ? Enumerable.Range(IndexOf(range.First), IndexOf(range.Last + 1) - IndexOf(range.First))
            : [];
}
