using Lsms.Store.Bdd;
using Lsms.Store.Pages;

namespace Lsms.Store.Loading;

/// <summary>Sorts rows by counting, which takes linear time.</summary>
internal static class PageOrder
{
    private const int Bits = 12;
    private const int Mask = (1 << Bits) - 1;

    /// <summary>The indexes of the rows, by rising page.</summary>
    public static int[] Of(ReadOnlySpan<BddRow> rows)
    {
        int[] pages = new int[rows.Length],
            order = new int[rows.Length],
            sorted = new int[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            (pages[i], order[i]) = (IndexPage.PageOf(rows[i].Number), i);
        }

        SortBy(pages, 0, order, sorted);
        SortBy(pages, Bits, sorted, order);
        return order;
    }

    /// <summary>Puts the rows of one page in order of number, into a list of the same length.</summary>
    public static void Within(ReadOnlySpan<BddRow> rows, Span<BddRow> sorted)
    {
        Span<int> starts = stackalloc int[IndexPage.Numbers];
        foreach (ref readonly var row in rows)
        {
            starts[(int)(row.Number % IndexPage.Numbers)]++;
        }

        CountsToStarts(starts);
        foreach (ref readonly var row in rows)
        {
            sorted[starts[(int)(row.Number % IndexPage.Numbers)]++] = row;
        }
    }

    private static void SortBy(int[] pages, int shift, int[] from, int[] to)
    {
        int[] starts = new int[Mask + 1];
        foreach (int page in pages)
        {
            starts[(page >> shift) & Mask]++;
        }

        CountsToStarts(starts);
        foreach (int index in from)
        {
            to[starts[(pages[index] >> shift) & Mask]++] = index;
        }
    }

    private static void CountsToStarts(Span<int> counts)
    {
        int total = 0;
        foreach (ref int count in counts)
        {
            (count, total) = (total, total + count);
        }
    }
}
