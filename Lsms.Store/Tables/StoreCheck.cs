using Lsms.Store.Pages;

namespace Lsms.Store.Tables;

/// <summary>Checks a region on disk against its checksums and against the indexes in memory.</summary>
internal static class StoreCheck
{
    /// <summary>Returns the number of records checked.</summary>
    public static long Run(RegionData data, CancellationToken cancellationToken)
    {
        // Reading the region again checks every checksum, and that no document is missing.
        Require(StoreRoot.ReadRegions(data.Documents).Contains(data.Region), "its list of regions");
        var stored = RegionData.Read(data.Documents, data.Region);
        var (slots, numbers) = (new List<Slot>(), new List<long>());
        foreach (var kind in RegionState.Kinds)
        {
            long live = 0;
            foreach (var (page, index) in data.State[kind].Pages.Between())
            {
                cancellationToken.ThrowIfCancellationRequested();
                data.ReadPage(kind, page, index, slots);
                foreach (var slot in slots.Where(slot => slot.IsLive))
                {
                    live++;
                    Require(stored.Routings[slot.Routing] == data.Routings[slot.Routing], "the routing table");
                }

                // The id index is not stored, so one record a page is enough to check it.
                if (slots.FindIndex(slot => slot.IsLive) is >= 0 and var first)
                {
                    numbers.Clear();
                    data.FindNumbers(kind, slots[first].Id, numbers);
                    Require(numbers.Contains(slots[first].Number), $"the id index of {kind} records");
                }
            }

            Require(
                live == stored.State[kind].LiveCount && stored.State[kind].Digest == data.State[kind].Digest,
                $"the count of {kind} records"
            );
        }

        return stored.State.Tables.Sum(table => table.LiveCount);

        void Require(bool holds, string what)
        {
            if (!holds)
            {
                throw StoreException.Damaged($"{what} is wrong for {data.Region}");
            }
        }
    }
}
