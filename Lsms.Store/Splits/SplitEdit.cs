using Lsms.Store.Tables;

namespace Lsms.Store.Splits;

/// <summary>Enters and removes splits, which moves a code's SVs and blocks. Ids and LRNs stay.</summary>
internal static class SplitEdit
{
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

        Move(edit, split.OldCode, split.NewCode);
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

        Move(edit, split.NewCode, split.OldCode);
        edit.State = edit.State with { Splits = new(splits.Except([split])) };
        return true;
    }

    private static void Move(RegionEdit edit, NpaNxx from, NpaNxx to)
    {
        foreach (var kind in (RecordKind[])[RecordKind.SubscriptionVersion, RecordKind.Block])
        {
            var table = edit[kind];
            foreach (var slot in table.SlotsIn(SplitList.RangeOf(kind, from)).ToList())
            {
                table.Remove(slot.Number);
                new ChangeRules(table).Move(slot with { Number = SplitList.Move(kind, slot.Number, to) });
            }
        }
    }
}
