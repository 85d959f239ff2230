using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lsms.Store.Disk;

namespace Lsms.Store.Pages;

/// <summary>
/// A page's document: its <see cref="IndexPage"/>, so that opening a store is a copy; then flags, type and birth of each
/// slot; then the stamps that differ from the slot before, and the details.
/// </summary>
internal static class PageCodec
{
    public const int FixedBytes = 6;
    public const byte HasStamp = 0x40;
    public const byte HasDetails = 0x80;

    public static Document Encode(long key, IndexPage index, ReadOnlySpan<Slot> slots, ByteWriter writer)
    {
        writer.Clear();
        writer.Raw(index.Bytes);
        var all = writer.Take(slots.Length * FixedBytes);
        for (int i = 0; i < slots.Length; i++)
        {
            WriteFixed(all.Slice(i * FixedBytes, FixedBytes), slots[i], StampDiffers(slots, i));
        }

        for (int i = 0; i < slots.Length; i++)
        {
            WriteRest(writer, slots[i], StampDiffers(slots, i));
        }

        return Document.Create(key, writer.Written);
    }

    public static IndexPage DecodeIndex(Document document) =>
        new(document.Payload.Span[..IndexPage.Measure(document.Payload.Span)].ToArray());

    public static void Decode(Document document, IndexPage index, List<Slot> into)
    {
        var reader = new ByteReader(AfterIndex(document, index));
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
            slot.Number = first + offsets[i];
            (slot.Id, slot.Routing) = IndexPage.ReadEntry(entries.Slice(i * entryBytes, entryBytes));
            Read(all.Slice(i * FixedBytes, FixedBytes), reader, ref stampMs, ref slot);
        }
    }

    /// <summary>What follows the index page in its document.</summary>
    public static ReadOnlyMemory<byte> AfterIndex(Document document, IndexPage index) =>
        document.Payload.Span.StartsWith(index.Bytes)
            ? document.Payload[index.Bytes.Length..]
            : throw StoreException.Damaged($"document {document.Key:X16} disagrees with the lookup index");

    /// <summary>Reads what the index page lacks of a slot. <paramref name="stampMs"/> is carried from slot to slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Read(ReadOnlySpan<byte> part, ByteReader rest, ref long stampMs, ref Slot slot)
    {
        slot.Flags = (byte)(part[0] & ~(HasStamp | HasDetails));
        slot.Type = part[1];
        slot.BornSeconds = BinaryPrimitives.ReadUInt32LittleEndian(part[2..]);
        slot.StampMs = stampMs = (part[0] & HasStamp) != 0 ? rest.Number() : stampMs;

        // Storing a constant needs no write barrier.
        slot.Details = default;
        if ((part[0] & HasDetails) != 0)
        {
            slot.Details = rest.Bytes();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void WriteFixed(Span<byte> part, in Slot slot, bool hasStamp)
    {
        part[0] = (byte)(slot.Flags | (hasStamp ? HasStamp : 0) | (slot.Details.IsEmpty ? 0 : HasDetails));
        part[1] = slot.Type;
        BinaryPrimitives.WriteUInt32LittleEndian(part[2..], slot.BornSeconds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void WriteRest(ByteWriter writer, in Slot slot, bool hasStamp)
    {
        if (hasStamp)
        {
            writer.Number(slot.StampMs);
        }

        if (!slot.Details.IsEmpty)
        {
            writer.Bytes(slot.Details.Span);
        }
    }

    private static bool StampDiffers(ReadOnlySpan<Slot> slots, int i) => slots[i].StampMs != (i == 0 ? 0 : slots[i - 1].StampMs);
}
