using System.Runtime.InteropServices;
using Lsms.Store.Disk;
using Lsms.Store.Pages;

namespace Lsms.Store.Tables;

/// <summary>The slots of one page while they are changed, by rising number.</summary>
/// <remarks>Most downloads touch one number of a page, so the page is decoded only once a second is needed.</remarks>
internal sealed class PageEdit
{
    private readonly List<Slot> _slots = [];
    private (Document Document, IndexPage Index)? _packed;
    private PageSplice? _splice;

    public int Page { get; private set; }

    public List<Slot> Slots => _packed is { } packed ? Unpack(packed.Document, packed.Index) : _slots;

    /// <summary>The document that the slots were read from, if any.</summary>
    public byte[]? Source { get; private set; }

    public bool IsChanged { get; private set; }

    /// <summary>Makes this an edit of a page that is stored, or of an empty one.</summary>
    public void Reset(int page, (Document Document, IndexPage Index)? stored)
    {
        _slots.Clear();
        (Page, Source, IsChanged, _packed, _splice) = (page, stored?.Document.Bytes, false, stored, null);
    }

    public bool TryGet(long number, out Slot slot)
    {
        if (SpliceAt(number) is { } splice)
        {
            slot = splice.Slot.GetValueOrDefault();
            return splice.Slot is not null;
        }

        int at = IndexOf(number);
        slot = at >= 0 ? _slots[at] : default;
        return at >= 0;
    }

    public void Set(in Slot slot)
    {
        IsChanged = true;
        if (_packed?.Index.KeepsShape(slot) == true && SpliceAt(slot.Number) is { } splice)
        {
            splice.Slot = slot;
        }
        else if (IndexOf(slot.Number) is var at && at >= 0)
        {
            _slots[at] = slot;
        }
        else
        {
            _slots.Insert(~at, slot);
        }
    }

    public void Remove(long number)
    {
        IsChanged = true;
        if (_packed?.Index.KeepsShape(null) == true && SpliceAt(number) is { } splice)
        {
            splice.Slot = null;
        }
        else if (IndexOf(number) is var at && at >= 0)
        {
            _slots.RemoveAt(at);
        }
    }

    public int RemoveAll(Predicate<Slot> match)
    {
        int removed = Slots.RemoveAll(match);
        IsChanged |= removed > 0;
        return removed;
    }

    /// <summary>The page as it now is. A stored page keeps its generation unless the edit is a bulk one.</summary>
    public (IndexPage Index, Document Document) Encode(long key, int generation, ByteWriter writer)
    {
        if (_splice is not null && _packed?.Index.Generation == generation)
        {
            return _splice.Encode(writer);
        }

        var slots = CollectionsMarshal.AsSpan(Slots);
        var index = IndexPage.Create(slots, generation);
        return (index, PageCodec.Encode(key, index, slots, writer));
    }

    private PageSplice? SpliceAt(long number) =>
        _packed is { Index.IsDense: true } packed && (_splice ??= new(packed.Document, packed.Index, number)).Number == number
            ? _splice
            : null;

    private List<Slot> Unpack(Document document, IndexPage index)
    {
        var changed = IsChanged ? _splice : null;
        PageCodec.Decode(document, index, _slots);
        (_packed, _splice) = (null, null);
        if (changed is { Slot: { } slot })
        {
            Set(slot);
        }
        else if (changed is not null)
        {
            Remove(changed.Number);
        }

        return _slots;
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
