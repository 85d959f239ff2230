using System.Runtime.CompilerServices;
using Lsms.Store.Pages;
using Lsms.Store.Splits;

namespace Lsms.Store.Tables;

/// <summary>Reads whole records from disk, in short steps that each take the store's gate.</summary>
internal static class RecordReader
{
    private const int StepRecords = 4000;
    private const int StepPages = 5000;

    public static async IAsyncEnumerable<NpacRecord> ReadAsync(
        StoreEngine engine,
        Region region,
        RecordRange range,
        Selection selection,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var now = engine.Options.TimeProvider.GetUtcNow();
        for (RecordRange? remaining = range; remaining is { } step;)
        {
            (var records, remaining) = await engine
                .ReadAsync(region, data => ReadStep(data, step, now, selection), ([], null), cancellationToken)
                .ConfigureAwait(false);
            foreach (var record in records)
            {
                yield return record;
            }
        }
    }

    /// <summary>Reads the start of a range, under the numbers that the NPAC shows at a time, and gives the rest of it.</summary>
    public static (List<NpacRecord> Records, RecordRange? Remaining) ReadStep(
        RegionData data,
        RecordRange range,
        DateTimeOffset now,
        Selection selection
    )
    {
        var (splits, kind) = (data.State.Splits, range.Kind);
        var part = splits.FirstPart(range);
        long shift = splits.Stored(kind, part.First, now) - part.First;
        var (records, next) =
            (
                selection.ByEveryNumber
                    ? splits.Dialed(kind, part.First, now) is not null
                    : splits.Shown(kind, part.First + shift, now) == part.First
            )
                ? ReadStored(data, new(kind, part.First + shift, part.Last + shift), selection.Filter)
                : ([], part.Last + shift + 1);
        return (
            shift == 0
                ? records
                : [.. records.Select(record => SplitList.Renumber(record, record.Key.Number.GetValueOrDefault() - shift))],
            next - shift > range.Last ? null : new(kind, next - shift, range.Last)
        );
    }

    public static NpacRecord? Find(RegionData data, RecordKey key, DateTimeOffset now)
    {
        var splits = data.State.Splits;
        List<long> numbers = key.Number is { } number && splits.Dialed(key.Kind, number, now) is { } stored ? [stored] : [];
        if (key.Number is null)
        {
            data.FindNumbers(key.Kind, key.Id.GetValueOrDefault(), numbers);
        }

        return numbers
            .SelectMany(n =>
                ReadStored(data, new(key.Kind, n, n), null)
                    .Records.Select(r => SplitList.Renumber(r, splits.Shown(key.Kind, n, now)))
            )
            .Where(record => record.Key.Id == (key.Id ?? record.Key.Id))
            .MaxBy(record => (record as RoutingRecord)?.ActivationTime ?? default);
    }

    private static (List<NpacRecord> Records, long Next) ReadStored(RegionData data, RecordRange range, RouteFilter? filter)
    {
        var (records, slots, pages) = (new List<NpacRecord>(), new List<Slot>(), 0);
        bool[]? wanted = filter is null ? null : [.. data.Routings.Routings.Select(filter.Matches)];
        foreach (
            var (page, index) in data.State[range.Kind].Pages.Between(IndexPage.PageOf(range.First), IndexPage.PageOf(range.Last))
        )
        {
            if (records.Count >= StepRecords || pages >= StepPages)
            {
                return (records, (long)page * IndexPage.Numbers);
            }

            // The lookup index tells which pages are worth the far dearer read from disk.
            bool reads = wanted is null || index.Uses(wanted);
            pages += reads ? 20 : 1;
            if (reads)
            {
                data.ReadPage(range.Kind, page, index, slots);
                records.AddRange(
                    slots
                        .Where(slot =>
                            slot.IsLive
                            && slot.Number >= range.First
                            && slot.Number <= range.Last
                            && wanted?[slot.Routing] != false
                        )
                        .Select(slot => SlotMapper.ToRecord(range.Kind, slot, data.Routings[slot.Routing]))
                );
            }
        }

        return (records, range.Last + 1);
    }

    internal readonly record struct Selection
    {
        /// <summary>Whether a split code's records are read under each number that works, and not just the one shown.</summary>
        public bool ByEveryNumber { get; init; }

        public RouteFilter? Filter { get; init; }
    }
}
