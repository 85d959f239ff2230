using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Lsms.Store.Pages;

/// <summary>The id and routing of up to a thousand neighbouring numbers. It never changes, so readers need no lock.</summary>
/// <remarks>
/// The header holds the count, the live count, the generation and the bytes an entry takes. A sparse page then lists its
/// offsets; a dense one has the count before each 64 numbers, and a bitmap. Entries follow: an id and a routing number.
/// </remarks>
internal readonly struct IndexPage(byte[] bytes)
{
    public const int Numbers = 1000;

    private const int HeaderBytes = 10;
    private const int MaxSparse = 48;
    private const int BitmapStart = HeaderBytes + (16 * sizeof(ushort));
    private const int DenseEntriesStart = BitmapStart + (16 * sizeof(ulong));

    public byte[] Bytes => bytes;

    public int Count => BinaryPrimitives.ReadUInt16LittleEndian(bytes);

    public int LiveCount => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(2));

    /// <summary>Which of the page's documents is in force.</summary>
    public int Generation => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(4));

    public int EntryBytes => bytes[8];

    public bool IsDense => Count > MaxSparse;

    public ReadOnlySpan<byte> Entries => bytes.AsSpan(EntriesStart(Count));

    public static int PageOf(long number) => (int)(number / Numbers);

    public static IndexPage Create(ReadOnlySpan<Slot> slots, int generation)
    {
        int live = 0,
            highestRouting = 0;
        foreach (ref readonly var slot in slots)
        {
            live += slot.IsLive ? 1 : 0;
            highestRouting = Math.Max(highestRouting, slot.Routing);
        }

        int entryBytes = EntryBytesFor(highestRouting);
        byte[] bytes = new byte[EntriesStart(slots.Length) + (slots.Length * entryBytes)];
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, (ushort)slots.Length);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(2), (ushort)live);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), generation);
        bytes[8] = (byte)entryBytes;
        var entries = bytes.AsSpan(EntriesStart(slots.Length));
        long first = slots.IsEmpty ? 0 : slots[0].Number - (slots[0].Number % Numbers);
        Span<ulong> words = stackalloc ulong[16];
        for (int i = 0; i < slots.Length; i++)
        {
            int offset = (int)(slots[i].Number - first);
            words[offset >> 6] |= 1UL << offset;
            WriteEntry(entries.Slice(i * entryBytes, entryBytes), slots[i]);
            if (slots.Length <= MaxSparse)
            {
                BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(HeaderBytes + (i * 2)), (ushort)offset);
            }
        }

        for (
            int word = 0, before = 0;
            slots.Length > MaxSparse && word < words.Length;
            before += BitOperations.PopCount(words[word++])
        )
        {
            BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(HeaderBytes + (word * 2)), (ushort)before);
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(BitmapStart + (word * 8)), words[word]);
        }

        return new(bytes);
    }

    /// <summary>Whether a change to one slot, or its removal, leaves the page dense and its entries wide enough.</summary>
    public bool KeepsShape(Slot? slot) =>
        slot is { } put ? IsDense && EntryBytesFor(put.Routing) <= EntryBytes : Count > MaxSparse + 1;

    /// <summary>A copy in which one number has a slot, or none. The change must be one that <see cref="KeepsShape"/> allows.</summary>
    public IndexPage With(int offset, Slot? slot)
    {
        var (entry, isHeld) = Place(offset);
        int grown = (slot is null ? 0 : 1) - (isHeld ? 1 : 0),
            live = LiveCount + (slot?.IsLive == true ? 1 : 0) - (isHeld && Entry(entry).Routing >= Slot.FirstRouting ? 1 : 0),
            start = DenseEntriesStart + (entry * EntryBytes);
        byte[] copy = GC.AllocateUninitializedArray<byte>(bytes.Length + (grown * EntryBytes));
        var after = bytes.AsSpan(start + (isHeld ? EntryBytes : 0));
        bytes.AsSpan(0, start).CopyTo(copy);
        after.CopyTo(copy.AsSpan(^after.Length));
        if (slot is { } put)
        {
            WriteEntry(copy.AsSpan(start, EntryBytes), put);
        }

        BinaryPrimitives.WriteUInt16LittleEndian(copy, (ushort)(Count + grown));
        BinaryPrimitives.WriteUInt16LittleEndian(copy.AsSpan(2), (ushort)live);
        copy[BitmapStart + (offset >> 3)] ^= (byte)((grown & 1) << (offset & 7));
        for (int word = (offset >> 6) + 1; word < 16; word++)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(copy.AsSpan(HeaderBytes + (word * 2)), (ushort)(Before(word) + grown));
        }

        return new(copy);
    }

    /// <summary>The length of the index page that a page's document starts with.</summary>
    public static int Measure(ReadOnlySpan<byte> document)
    {
        int count = BinaryPrimitives.ReadUInt16LittleEndian(document);
        return EntriesStart(count) + (count * document[8]);
    }

    /// <summary>The id and routing number for a number's last three digits, or a routing number of -1.</summary>
    /// <remarks>
    /// For a dense page whose sizes the caller kept, on a little-endian processor. It reads neither the header nor the array's length,
    /// so that few instructions wait for memory and the processor overlaps more lookups.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe (int Id, int Routing) FindDense(uint offset, uint length, uint entryBytes)
    {
        ref byte start = ref MemoryMarshal.GetArrayDataReference(bytes);
        if (Sse.IsSupported)
        {
            // Fetch the entry from where it would be if the numbers were evenly spread. A hint needs no pinning.
            byte* guess = (byte*)Unsafe.AsPointer(ref start) + (offset * (length - DenseEntriesStart) * 131 >> 17);
            Sse.Prefetch0(guess + DenseEntriesStart - 32);
            Sse.Prefetch0(guess + DenseEntriesStart + 32);
        }

        nuint at = (offset >> 6) & 15;
        ulong word = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref start, BitmapStart + (at * 8))),
            bit = 1UL << (int)offset;
        uint before = Unsafe.ReadUnaligned<ushort>(ref Unsafe.Add(ref start, HeaderBytes + (at * 2))),
            end = DenseEntriesStart + entryBytes + (entryBytes * (before + (uint)ulong.PopCount(word & (bit - 1))));
        if ((word & bit) == 0)
        {
            return (0, -1);
        }

        if (end > length)
        {
            ThrowOutsidePage();
        }

        ulong entry = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref start, (nuint)end - 8)) >> (int)(64 - (8 * entryBytes));
        return ((int)entry, (int)(entry >> 32));
    }

    /// <summary>The entry for a number's last three digits, or -1.</summary>
    public int Find(int offset) =>
        Count <= MaxSparse ? FindSparse(bytes.AsSpan(HeaderBytes, Count * 2), offset)
        : Place(offset) is (var entry, true) ? entry
        : -1;

    /// <summary>The entry that a number has on a dense page, or would have.</summary>
    public (int Entry, bool IsHeld) Place(int offset)
    {
        ulong word = Word(offset >> 6),
            bit = 1UL << offset;
        return (Before(offset >> 6) + BitOperations.PopCount(word & (bit - 1)), (word & bit) != 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Id, int Routing) Entry(int entry) =>
        ReadEntry(bytes.AsSpan(EntriesStart(Count) + (entry * EntryBytes), EntryBytes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Id, int Routing) ReadEntry(ReadOnlySpan<byte> entry) =>
        (
            BinaryPrimitives.ReadInt32LittleEndian(entry),
            entry.Length == 6
                ? BinaryPrimitives.ReadUInt16LittleEndian(entry[4..])
                : BinaryPrimitives.ReadInt32LittleEndian(entry[4..])
        );

    /// <summary>The first live entry with an id, from one entry on, or -1.</summary>
    public int FindLive(int id, int from)
    {
        Span<byte> wanted = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(wanted, id);

        // A vectorised search, whose hit may also straddle two fields.
        while (Entries[(from * EntryBytes)..].IndexOf(wanted) is >= 0 and var at)
        {
            from += at / EntryBytes;
            if (at % EntryBytes == 0 && Entry(from).Routing >= Slot.FirstRouting)
            {
                return from;
            }

            from++;
        }

        return -1;
    }

    /// <summary>Whether any entry has one of the routing numbers that are marked.</summary>
    public bool Uses(ReadOnlySpan<bool> routings)
    {
        for (int i = 0, count = Count; i < count; i++)
        {
            if (Entry(i).Routing is var routing && routing < routings.Length && routings[routing])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives the last three digits of each entry, in a buffer of at least <see cref="Count"/>.</summary>
    public Span<ushort> Offsets(Span<ushort> buffer)
    {
        int count = Count;
        for (int i = 0; count <= MaxSparse && i < count; i++)
        {
            buffer[i] = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(HeaderBytes + (i * 2)));
        }

        for (int word = 0, i = 0; count > MaxSparse && word < 16; word++)
        {
            for (ulong bits = Word(word); bits != 0; bits &= bits - 1)
            {
                buffer[i++] = (ushort)((word * 64) + BitOperations.TrailingZeroCount(bits));
            }
        }

        return buffer[..count];
    }

    private static void ThrowOutsidePage() => throw StoreException.Damaged("an entry of its lookup index lies outside its page");

    private static int EntryBytesFor(int routing) => routing > ushort.MaxValue ? 8 : 6;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteEntry(Span<byte> entry, in Slot slot)
    {
        BinaryPrimitives.WriteInt32LittleEndian(entry, slot.Id);
        BinaryPrimitives.WriteUInt16LittleEndian(entry[4..], (ushort)slot.Routing);
        if (entry.Length == 8)
        {
            BinaryPrimitives.WriteInt32LittleEndian(entry[4..], slot.Routing);
        }
    }

    private static int EntriesStart(int count) => count <= MaxSparse ? HeaderBytes + (count * 2) : DenseEntriesStart;

    private static int FindSparse(ReadOnlySpan<byte> offsets, int offset)
    {
        ushort wanted = BitConverter.IsLittleEndian ? (ushort)offset : BinaryPrimitives.ReverseEndianness((ushort)offset);
        return MemoryMarshal.Cast<byte, ushort>(offsets).IndexOf(wanted);
    }

    private int Before(int word) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(HeaderBytes + (word * 2)));

    private ulong Word(int word) => BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(BitmapStart + (word * 8)));
}
