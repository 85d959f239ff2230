using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Lsms.Store.Disk;

namespace Lsms.Store.Pages;

/// <summary>
/// A page's document: its <see cref="IndexPage"/>, so that opening a store is a copy; then flags, type and birth of each
/// slot; then the stamps that differ from the slot before, and the details.
/// </summary>
internal static class PageCodec
{
    private const int FixedBytes = 6;
    private const byte HasStamp = 0x40;
    private const byte HasDetails = 0x80;

    public static Document Encode(long key, IndexPage index, ReadOnlySpan<Slot> slots, ByteWriter writer)
    {
        writer.Clear();
        writer.Raw(index.Bytes);
        var all = writer.Take(slots.Length * FixedBytes);
        for (int i = 0; i < slots.Length; i++)
        {
            ref readonly var slot = ref slots[i];
            var part = all.Slice(i * FixedBytes, FixedBytes);
            part[0] = (byte)(slot.Flags | (StampDiffers(slots, i) ? HasStamp : 0) | (slot.Details.IsEmpty ? 0 : HasDetails));
            part[1] = slot.Type;
            BinaryPrimitives.WriteUInt32LittleEndian(part[2..], slot.BornSeconds);
        }

        for (int i = 0; i < slots.Length; i++)
        {
            if (StampDiffers(slots, i))
            {
                writer.Number(slots[i].StampMs);
            }

            if (!slots[i].Details.IsEmpty)
            {
                writer.Bytes(slots[i].Details.Span);
            }
        }

        return Document.Create(key, writer.Written);
    }

    public static IndexPage DecodeIndex(Document document) =>
        new(document.Payload.Span[..IndexPage.Measure(document.Payload.Span)].ToArray());

    public static void Decode(Document document, IndexPage index, List<Slot> into)
    {
        var reader = new ByteReader(document.Payload);
        if (!reader.Take(Math.Min(index.Bytes.Length, document.Payload.Length)).Span.SequenceEqual(index.Bytes))
        {
            throw StoreException.Damaged($"document {document.Key:X16} disagrees with the lookup index");
        }

        long first = (long)DocumentKey.SplitPage(document.Key).Page * IndexPage.Numbers,
            stampMs = 0;
        var offsets = index.Offsets(stackalloc ushort[IndexPage.Numbers]);
        var all = reader.Take(offsets.Length * FixedBytes).Span;
        CollectionsMarshal.SetCount(into, offsets.Length);
        var slots = CollectionsMarshal.AsSpan(into);
        var entries = index.Entries;
        for (int i = 0, entryBytes = index.EntryBytes; i < slots.Length; i++)
        {
            ref var slot = ref slots[i];
            var part = all.Slice(i * FixedBytes, FixedBytes);
            slot.Number = first + offsets[i];
            (slot.Id, slot.Routing) = IndexPage.ReadEntry(entries.Slice(i * entryBytes, entryBytes));
            slot.Flags = (byte)(part[0] & ~(HasStamp | HasDetails));
            slot.Type = part[1];
            slot.BornSeconds = BinaryPrimitives.ReadUInt32LittleEndian(part[2..]);
            slot.StampMs = stampMs = (part[0] & HasStamp) != 0 ? reader.Number() : stampMs;

            // Storing a constant needs no write barrier.
            slot.Details = default;
            if ((part[0] & HasDetails) != 0)
            {
                slot.Details = reader.Bytes();
            }
        }
    }

    private static bool StampDiffers(ReadOnlySpan<Slot> slots, int i) => slots[i].StampMs != (i == 0 ? 0 : slots[i - 1].StampMs);
}
