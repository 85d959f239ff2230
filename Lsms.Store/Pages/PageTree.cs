using System.Runtime.CompilerServices;

namespace Lsms.Store.Pages;

/// <summary>
/// The index pages of one table, in three levels of 1000, 100 and 100. A tree that was published never changes: a
/// <see cref="Fork"/> copies only the paths it writes to.
/// </summary>
internal sealed class PageTree
{
    public const int MaxPage = 9_999_999;

    private Leaf[]?[]?[] _root;
    private Leaf[]?[]?[] _shared;

    private PageTree(Leaf[]?[]?[] root) => _root = _shared = root;

    public static PageTree Empty { get; } = new(new Leaf[1000][][]);

    /// <summary>Whether any page lies in a run of ten thousand. For SVs, that is an NPA.</summary>
    public bool HasBranch(int branch) => _root[branch] is not null;

    public IndexPage? Get(int page) =>
        LeafOf((uint)page / 10_000, (uint)page / 100 % 100, (uint)page % 100).Bytes is { } bytes ? new IndexPage(bytes) : null;

    /// <summary>The id and routing number that the table has for a number, or a routing number of -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Id, int Routing) Find(ulong number)
    {
        var (top, inBranch) = Math.DivRem(number, 10_000 * IndexPage.Numbers);
        var (middle, inLeaves) = Math.DivRem((uint)inBranch, 100 * IndexPage.Numbers);
        var (low, offset) = Math.DivRem(inLeaves, IndexPage.Numbers);
        var (bytes, denseLength, entryBytes) = LeafOf((uint)top, middle, low);
        return bytes is null ? (0, -1)
            : denseLength > 0 && BitConverter.IsLittleEndian ? new IndexPage(bytes).FindDense(offset, denseLength, entryBytes)
            : FindInOther(new(bytes), (int)offset);
    }

    public IEnumerable<(int Page, IndexPage Index)> Between(int first = 0, int last = MaxPage)
    {
        for (int page = first; page <= last;)
        {
            var branch = _root[page / 10_000];
            var leaf = branch?[page / 100 % 100];
            if (leaf?[page % 100].Bytes is { } bytes)
            {
                yield return (page, new IndexPage(bytes));
            }

            int step =
                branch is null ? 10_000
                : leaf is null ? 100
                : 1;
            page += step - (page % step);
        }
    }

    public PageTree Fork() => new(_root);

    /// <summary>Writes to a fork that is not yet published. Null removes the page.</summary>
    public void Set(int page, IndexPage? index)
    {
        var (top, middle) = (page / 10_000, page / 100 % 100);
        _root = Own(_root, _shared);
        var branch = _root[top] = Own(_root[top], _shared[top]);
        var leaf = branch[middle] = Own(branch[middle], _shared[top]?[middle]);
        leaf[page % 100] = index is { IsDense: true } dense
            ? new(dense.Bytes, (uint)dense.Bytes.Length, (uint)dense.EntryBytes)
            : new(index?.Bytes, 0, 0);
        if (index is null && Array.TrueForAll(leaf, one => one.Bytes is null))
        {
            branch[middle] = null;
            _root[top] = Array.TrueForAll(branch, node => node is null) ? null : branch;
        }
    }

    /// <summary>Ends the writing, and lets go of the tree that this was forked from.</summary>
    public PageTree Seal()
    {
        _shared = _root;
        return this;
    }

    private static T[] Own<T>(T[]? node, T[]? shared) =>
        node is null ? new T[100]
        : node == shared ? [.. node]
        : node;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (int Id, int Routing) FindInOther(IndexPage index, int offset) =>
        index.Find(offset) is >= 0 and var entry ? index.Entry(entry) : (0, -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Leaf LeafOf(uint top, uint middle, uint low) =>
        _root[top] is { } branch && branch[middle] is { } leaves ? leaves[low] : default;

    /// <summary>A page, and its sizes again if it is dense, because reading them from the page would wait for memory.</summary>
    private readonly record struct Leaf(byte[]? Bytes, uint DenseLength, uint EntryBytes);
}
