using Lsms.Store.Pages;
using Lsms.Store.Splits;

namespace Lsms.Store.Tables;

/// <summary>Reads whole records from disk. Each call needs the store's gate.</summary>
internal static class RecordReader
{
    private const int StepRecords = 4000;

    /// <summary>Reads the start of a range, under the numbers that the NPAC shows now, and gives the rest of it.</summary>
    public static (List<NpacRecord> Records, RecordRange? Remaining) ReadStep(RegionData data, RecordRange range, DateTimeOffset now)
    {
        var (splits, kind) = (data.State.Splits, range.Kind);
        var part = splits.FirstPart(range);
        long shift = splits.Stored(kind, part.First, now) - part.First;
        var (records, next) = splits.Shown(kind, part.First + shift, now) == part.First
            ? ReadStored(data, new(kind, part.First + shift, part.Last + shift))
            : ([], part.Last + shift + 1);
        return (
            shift == 0 ? records : [.. records.Select(record => SplitList.Renumber(record, record.Key.Number.GetValueOrDefault() - shift))],
            next - shift > range.Last ? null : new(kind, next - shift, range.Last));
    }

    public static NpacRecord? Find(RegionData data, RecordKey key, DateTimeOffset now)
    {
        var splits = data.State.Splits;
        List<long> numbers = key.Number is { } number && splits.Dialed(key.Kind, number, now) is { } stored ? [stored] : [];
        if (key.Number is null)
        {
            data.FindNumbers(key.Kind, key.Id.GetValueOrDefault(), numbers);
        }

        return numbers.SelectMany(n => ReadStored(data, new(key.Kind, n, n)).Records.Select(r => SplitList.Renumber(r, splits.Shown(key.Kind, n, now))))
            .Where(record => record.Key.Id == (key.Id ?? record.Key.Id))
            .MaxBy(record => (record as RoutingRecord)?.ActivationTime ?? default);
    }

    private static (List<NpacRecord> Records, long Next) ReadStored(RegionData data, RecordRange range)
    {
        var (records, slots) = (new List<NpacRecord>(), new List<Slot>());
        foreach (var (page, index) in data.State[range.Kind].Pages.Between(IndexPage.PageOf(range.First), IndexPage.PageOf(range.Last)))
        {
            if (records.Count >= StepRecords)
            {
                return (records, (long)page * IndexPage.Numbers);
            }

            data.ReadPage(range.Kind, page, index, slots);
            records.AddRange(slots
                .Where(slot => slot.IsLive && slot.Number >= range.First && slot.Number <= range.Last)
                .Select(slot => SlotMapper.ToRecord(range.Kind, slot, data.Routings[slot.Routing])));
        }

        return (records, range.Last + 1);
    }
}
