using Lsms.Store.Tables;

namespace Lsms.Store.Splits;

/// <summary>Enters and removes splits, which moves a code's SVs and blocks. Ids and LRNs stay.</summary>
internal static class SplitEdit
{
    private static readonly RecordKind[] Kinds = [RecordKind.SubscriptionVersion, RecordKind.Block];

    public static bool Add(RegionEdit edit, NpaSplit split)
    {
        var splits = edit.State.Splits.All;
        if (splits.Contains(split))
        {
            return false;
        }

        NpaNxx[] codes = [split.OldCode, split.NewCode];
        if (
            splits.FirstOrDefault(other =>
                (codes.Contains(other.OldCode) || codes.Contains(other.NewCode)) && other.End > split.Start
            ) is
            { } clash
        )
        {
            throw new InvalidOperationException(
                $"The split of {clash.OldCode} into {clash.NewCode} has not ended when this one starts. Remove it first."
            );
        }

        if (HolderOf(edit, split.OldCode) is { } holder && HolderOf(edit, split.NewCode) is { } other && holder != other)
        {
            throw new InvalidOperationException(
                $"{split.OldCode} belongs to {holder}, but {split.NewCode} to {other}. Check the codes."
            );
        }

        if (edit.Now < split.Start && HasRoutes(edit, split.NewCode))
        {
            throw new InvalidOperationException(
                $"{split.NewCode} already has SVs or blocks, although permissive dialing has not started. Check the codes and the start."
            );
        }

        // A file from permissive dialing speaks for these records only if it still had them under the old code.
        Move(edit, split.OldCode, split.NewCode, filesBefore: HasRoutes(edit, split.OldCode) ? split.End : split.Start);
        edit.State = edit.State with { Splits = new([.. splits, split]) };
        return true;
    }

    public static bool Remove(RegionEdit edit, NpaNxx oldCode)
    {
        var splits = edit.State.Splits.All;
        if (splits.LastOrDefault(split => split.OldCode == oldCode) is not { } split)
        {
            return false;
        }

        if (splits.FirstOrDefault(other => other.OldCode == split.NewCode && other.Start > split.Start) is { } later)
        {
            throw new InvalidOperationException(
                $"{later.OldCode} was split again, into {later.NewCode}. Remove that split first."
            );
        }

        Move(edit, split.NewCode, split.OldCode, filesBefore: DateTimeOffset.MaxValue);
        edit.State = edit.State with { Splits = new(splits.Except([split])) };
        return true;
    }

    private static Spid? HolderOf(RegionEdit edit, NpaNxx code) =>
        edit[RecordKind.NpaNxx].TryGet(code.Value, out var slot) && slot.IsLive ? edit.Routings[slot.Routing].Spid : (Spid?)null;

    private static bool HasRoutes(RegionEdit edit, NpaNxx code) =>
        Kinds.Any(kind => edit[kind].SlotsIn(SplitList.RangeOf(kind, code)).Any(slot => slot.IsLive));

    private static void Move(RegionEdit edit, NpaNxx from, NpaNxx to, DateTimeOffset filesBefore)
    {
        foreach (var kind in Kinds)
        {
            var table = edit[kind];
            table.State = table.State with { Coverage = table.State.Coverage.WithCopy(kind, from, to, filesBefore) };
            foreach (var slot in table.SlotsIn(SplitList.RangeOf(kind, from)).ToList())
            {
                long number = SplitList.Move(kind, slot.Number, to);
                if (slot.IsLive && table.TryGet(number, out var held) && held.IsLive && held.Id != slot.Id)
                {
                    throw new InvalidOperationException(
                        $"{RecordKey.Format(kind, slot.Number)} would become {RecordKey.Format(kind, number)}, which has a different record. Check the codes."
                    );
                }

                table.Remove(slot.Number);
                new ChangeRules(table).Move(slot with { Number = number });
            }
        }
    }
}
