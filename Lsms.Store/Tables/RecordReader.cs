using Lsms.Store.Pages;

namespace Lsms.Store.Tables;

/// <summary>Reads whole records from disk. Each call needs the store's gate.</summary>
internal static class RecordReader
{
    private const int StepRecords = 4000;

    /// <summary>Reads the first few pages of a range, and gives the rest of it.</summary>
    public static (List<NpacRecord> Records, RecordRange? Remaining) ReadStep(RegionData data, RecordRange range)
    {
        var (records, slots) = (new List<NpacRecord>(), new List<Slot>());
        foreach (var (page, index) in data.State[range.Kind].Pages.Between(IndexPage.PageOf(range.First), IndexPage.PageOf(range.Last)))
        {
            if (records.Count >= StepRecords)
            {
                return (records, new(range.Kind, (long)page * IndexPage.Numbers, range.Last));
            }

            data.ReadPage(range.Kind, page, index, slots);
            records.AddRange(slots
                .Where(slot => slot.IsLive && slot.Number >= range.First && slot.Number <= range.Last)
                .Select(slot => SlotMapper.ToRecord(range.Kind, slot, data.Routings[slot.Routing])));
        }

        return (records, null);
    }

    public static NpacRecord? Find(RegionData data, RecordKey key)
    {
        List<long> numbers = key.Number is { } number ? [number] : [];
        if (numbers.Count == 0)
        {
            data.FindNumbers(key.Kind, key.Id.GetValueOrDefault(), numbers);
        }

        return numbers.SelectMany(n => ReadStep(data, new(key.Kind, n, n)).Records)
            .Where(record => record.Key.Id == (key.Id ?? record.Key.Id))
            .MaxBy(record => (record as RoutingRecord)?.ActivationTime ?? default);
    }
}
