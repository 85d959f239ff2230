using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Lsms.Store.Pages;

/// <summary>Finds the numbers that have an id, in about five bytes a record. Only the writer uses it.</summary>
/// <remarks>
/// A hash table whose cell holds a page and eight bits of the id's hash; the page has the id itself. A cell that no longer
/// holds true does no harm, so none is removed: the index is built anew when it fills up.
/// </remarks>
internal sealed class IdIndex(long liveCount)
{
    private readonly uint[] _cells = new uint[
        liveCount + (liveCount / 3) + Math.Clamp(liveCount, 2 * IndexPage.Numbers, 500_000)
    ];
    private long _used;

    public static IdIndex Of(PageTree pages, long liveCount)
    {
        var ids = new IdIndex(liveCount);
        return pages.Between().All(page => ids.TryAdd(page.Page, page.Index))
            ? ids
            : throw StoreException.Damaged("its counts are wrong");
    }

    /// <summary>Adds the ids of a page, or returns false if the index is too full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(int page, IndexPage index)
    {
        if (_used + index.LiveCount >= _cells.Length * 9L / 10)
        {
            return false;
        }

        // Hashing the whole page first lets the processor overlap the cache misses of its inserts.
        Span<uint> hashes = stackalloc uint[index.Count];
        int count = 0;
        for (int i = 0; i < hashes.Length; i++)
        {
            var (id, routing) = index.Entry(i);
            hashes[count] = Hash(id);
            count += routing >= Slot.FirstRouting ? 1 : 0;
        }

        Prefetch(hashes[..count]);
        foreach (uint hash in hashes[..count])
        {
            Insert(hash, page);
        }

        return true;
    }

    /// <summary>Adds an id, or returns false if the index is too full and must be built again.</summary>
    public bool TryAdd(int id, int page)
    {
        if (_used >= _cells.Length * 9L / 10)
        {
            return false;
        }

        Insert(Hash(id), page);
        return true;
    }

    /// <summary>Adds each number whose live record has the id. There are two if a delete was missed and the id used again.</summary>
    public void Find(int id, PageTree pages, List<long> numbers)
    {
        uint hash = Hash(id);
        Span<ushort> offsets = stackalloc ushort[IndexPage.Numbers];
        for (int cell = Home(hash); _cells[cell] != 0; cell = Next(cell))
        {
            int page = (int)(_cells[cell] >> 8) - 1;
            if ((byte)_cells[cell] != (byte)hash || pages.Get(page) is not { } index)
            {
                continue;
            }

            for (int entry = index.FindLive(id, 0); entry >= 0; entry = index.FindLive(id, entry + 1))
            {
                numbers.Add(((long)page * IndexPage.Numbers) + index.Offsets(offsets)[entry]);
            }
        }
    }

    private static uint Hash(int id)
    {
        uint hash = (uint)id * 0x9E37_79B1;
        hash = (hash ^ (hash >> 15)) * 0x85EB_CA6B;
        return hash ^ (hash >> 16);
    }

    private int Home(uint hash) => (int)((hash * (ulong)_cells.Length) >> 32);

    private int Next(int cell) => cell + 1 == _cells.Length ? 0 : cell + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe void Prefetch(ReadOnlySpan<uint> hashes)
    {
        if (Sse.IsSupported)
        {
            fixed (uint* cells = _cells)
            {
                foreach (uint hash in hashes)
                {
                    Sse.Prefetch1(cells + Home(hash));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(uint hash, int page)
    {
        uint value = ((uint)(page + 1) << 8) | (byte)hash;
        int cell = Home(hash);

        // Stopping at an equal cell keeps a file in which every row has the same id from taking quadratic time.
        while (_cells[cell] != 0 && _cells[cell] != value)
        {
            cell = Next(cell);
        }

        _used += _cells[cell] == 0 ? 1 : 0;
        _cells[cell] = value;
    }
}
