using System.Runtime.InteropServices;
using Lsms.Store.Pages;

namespace Lsms.Store.Tables;

/// <summary>The slots of one page while they are changed, by rising number.</summary>
internal sealed class PageEdit
{
    public int Page { get; set; }

    public List<Slot> Slots { get; } = [];

    /// <summary>The document that the slots were read from, if any.</summary>
    public byte[]? Source { get; set; }

    public bool IsChanged { get; set; }

    public bool TryGet(long number, out Slot slot)
    {
        int at = IndexOf(number);
        slot = at >= 0 ? Slots[at] : default;
        return at >= 0;
    }

    public void Set(in Slot slot)
    {
        IsChanged = true;
        if (IndexOf(slot.Number) is var at && at >= 0)
        {
            Slots[at] = slot;
        }
        else
        {
            Slots.Insert(~at, slot);
        }
    }

    public int RemoveAll(Predicate<Slot> match)
    {
        int removed = Slots.RemoveAll(match);
        IsChanged |= removed > 0;
        return removed;
    }

    private int IndexOf(long number)
    {
        var slots = CollectionsMarshal.AsSpan(Slots);

        // A load appends.
        if (slots.IsEmpty || slots[^1].Number < number)
        {
            return ~slots.Length;
        }

        int low = 0;
        for (int high = slots.Length - 1; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = slots[middle].Number < number ? (middle + 1, high) : (low, middle);
        }

        return slots[low].Number == number ? low : ~low;
    }
}
