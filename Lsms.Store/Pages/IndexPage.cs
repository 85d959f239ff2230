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

        int entryBytes = highestRouting > ushort.MaxValue ? 8 : 6;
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
            var entry = entries.Slice(i * entryBytes, entryBytes);
            BinaryPrimitives.WriteInt32LittleEndian(entry, slots[i].Id);
            BinaryPrimitives.WriteUInt16LittleEndian(entry[4..], (ushort)slots[i].Routing);
            if (entryBytes == 8)
            {
                BinaryPrimitives.WriteInt32LittleEndian(entry[4..], slots[i].Routing);
            }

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

    /// <summary>The length of the index page that a page's document starts with.</summary>
    public static int Measure(ReadOnlySpan<byte> document)
    {
        int count = BinaryPrimitives.ReadUInt16LittleEndian(document);
        return EntriesStart(count) + (count * document[8]);
    }

    /// <summary>Starts to fetch an entry from where it would be if the numbers were evenly spread, while the bitmap is fetched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Prefetch(int offset, int length)
    {
        if (Sse.IsSupported)
        {
            // The address is only a hint, so the array need not be pinned.
            byte* guess =
                (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(bytes))
                + DenseEntriesStart
                + (offset * (length - DenseEntriesStart) * 131 >> 17);
            Sse.Prefetch0(guess - 32);
            Sse.Prefetch0(guess + 32);
        }
    }

    /// <summary>The entry for a number's last three digits, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int offset)
    {
        if (Count <= MaxSparse)
        {
            return FindSparse(bytes.AsSpan(HeaderBytes, Count * 2), offset);
        }

        var head = bytes.AsSpan(0, DenseEntriesStart);
        int at = (offset >> 6) & 15;
        ulong word = BinaryPrimitives.ReadUInt64LittleEndian(head.Slice(BitmapStart + (at * 8), 8)),
            bit = 1UL << offset;
        return (word & bit) == 0
            ? -1
            : BinaryPrimitives.ReadUInt16LittleEndian(head.Slice(HeaderBytes + (at * 2), 2))
                + BitOperations.PopCount(word & (bit - 1));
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

    private static int EntriesStart(int count) => count <= MaxSparse ? HeaderBytes + (count * 2) : DenseEntriesStart;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int FindSparse(ReadOnlySpan<byte> offsets, int offset)
    {
        ushort wanted = BitConverter.IsLittleEndian ? (ushort)offset : BinaryPrimitives.ReverseEndianness((ushort)offset);
        return MemoryMarshal.Cast<byte, ushort>(offsets).IndexOf(wanted);
    }

    private ulong Word(int word) => BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(BitmapStart + (word * 8)));
}
