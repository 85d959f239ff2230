using Lsms.Store.Disk;
using static Lsms.Store.Pages.PageCodec;

namespace Lsms.Store.Pages;

/// <summary>
/// Reads and changes one number of a dense page, and copies the rest without decoding it. The result is the very document that
/// <see cref="PageCodec"/> would write, except that wide entries stay wide.
/// </summary>
internal sealed class PageSplice
{
    private readonly long _key;
    private readonly IndexPage _index;

    // The document's fixed parts, and its stamps and details, before and after the number's own.
    private readonly ReadOnlyMemory<byte> _fixedBefore;
    private readonly ReadOnlyMemory<byte> _fixedAfter;
    private readonly ReadOnlyMemory<byte> _restBefore;
    private readonly ReadOnlyMemory<byte> _restAfter;

    // A stamp is left out if it is that of the slot before, so a change may add or drop the next slot's.
    private readonly long _previousMs;
    private readonly long _nextMs;

    public PageSplice(Document document, IndexPage index, long number)
    {
        (_key, _index, Number) = (document.Key, index, number);
        var (entry, isHeld) = index.Place(Offset);
        var body = AfterIndex(document, index);
        var reader = new ByteReader(body);
        _fixedBefore = reader.Take(entry * FixedBytes);
        var own = reader.Take(isHeld ? FixedBytes : 0).Span;
        _fixedAfter = reader.Take((index.Count * FixedBytes) - _fixedBefore.Length - own.Length);
        long stampMs = _previousMs = Skip(_fixedBefore.Span, reader);
        _restBefore = body[(index.Count * FixedBytes)..^reader.Remaining];
        if (isHeld)
        {
            var held = new Slot { Number = number };
            (held.Id, held.Routing) = index.Entry(entry);
            Read(own, reader, ref stampMs, ref held);
            Slot = held;
        }

        _nextMs = _fixedAfter.Span is [var flags, ..] && (flags & HasStamp) != 0 ? reader.Number() : stampMs;
        _restAfter = reader.Take(reader.Remaining);
    }

    public long Number { get; }

    /// <summary>The number's slot, or null for none. Only what <see cref="IndexPage.KeepsShape"/> allows may be set.</summary>
    public Slot? Slot { get; set; }

    private int Offset => (int)(Number % IndexPage.Numbers);

    public (IndexPage Index, Document Document) Encode(ByteWriter writer)
    {
        var (index, slot) = (_index.With(Offset, Slot), Slot.GetValueOrDefault());
        bool hasStamp = Slot is not null && slot.StampMs != _previousMs,
            nextHasStamp = !_fixedAfter.IsEmpty && _nextMs != (Slot?.StampMs ?? _previousMs);
        writer.Clear();
        writer.Raw(index.Bytes);
        writer.Raw(_fixedBefore.Span);
        if (Slot is not null)
        {
            WriteFixed(writer.Take(FixedBytes), slot, hasStamp);
        }

        if (_fixedAfter.Span is [var flags, .. var others])
        {
            writer.Byte((flags & ~HasStamp) | (nextHasStamp ? HasStamp : 0));
            writer.Raw(others);
        }

        writer.Raw(_restBefore.Span);
        WriteRest(writer, slot, hasStamp);
        if (nextHasStamp)
        {
            writer.Number(_nextMs);
        }

        writer.Raw(_restAfter.Span);
        return (index, Document.Create(_key, writer.Written));
    }

    /// <summary>Moves past the stamps and details of some slots, and gives the stamp of the last.</summary>
    private static long Skip(ReadOnlySpan<byte> parts, ByteReader rest)
    {
        long stampMs = 0;
        for (int at = 0; at < parts.Length; at += FixedBytes)
        {
            stampMs = (parts[at] & HasStamp) != 0 ? rest.Number() : stampMs;
            if ((parts[at] & HasDetails) != 0)
            {
                rest.Bytes();
            }
        }

        return stampMs;
    }
}
