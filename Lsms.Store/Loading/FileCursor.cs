using Lsms.Store.Bdd;
using Lsms.Store.Pages;
using Lsms.Store.Tables;

namespace Lsms.Store.Loading;

/// <summary>Sets a table's recovery cursor after a file. When in doubt it stays back: that costs time, not routes.</summary>
internal static class FileCursor
{
    /// <summary>Returns false if the file is a time range that starts after the cursor.</summary>
    public static bool Advance(TableEdit table, BddFileName name, bool isWhole)
    {
        var (state, asOf) = (table.State, name.AsOf);
        var (cursor, splits) = (state.Cursor, table.Edit.State.Splits);
        var now = NpacTime.WholeSeconds(table.Edit.Now);

        // A range's end is its last whole second.
        bool joins = name.IsFull || cursor is null || !(name.Start > cursor.Value.Time.AddSeconds(1));
        if (name.IsFull && isWhole)
        {
            // The numbers that no earlier file covered are known only as of this one.
            if (cursor is null || (!state.Coverage.Covers(name.Range) && asOf < cursor.Value.Time))
            {
                cursor = new(asOf < now ? asOf : now, (CursorGap)Math.Max((int)CursorGap.Unconfirmed, (int)(cursor?.Gap ?? 0)));
                table.Edit.SetsCursorBack = true;
            }

            // Until permissive dialing starts, a file of the old code speaks for what is stored under the new one.
            state = state with
            {
                Coverage = splits.All.Aggregate(
                    state.Coverage.With(name.Range, asOf.ToUnixTimeMilliseconds()),
                    (coverage, split) => coverage.WithCopy(table.Kind, split.OldCode, split.NewCode, before: split.Start)
                ),
            };
        }

        if (cursor is { } known && joins && isWhole && asOf > known.Time && !FileTime.IsAhead(asOf, now))
        {
            // Each part of the region is current as of the newest full file on it, or as of this file if it lies there.
            long oldestMs = Ends(table)
                .Select(number =>
                    splits.Shown(table.Kind, number, asOf) is var shown && shown >= name.Range.First && shown <= name.Range.Last
                        ? asOf.ToUnixTimeMilliseconds()
                        : state.Coverage.At(number)
                )
                .Append(Math.Min(asOf.ToUnixTimeMilliseconds(), now.ToUnixTimeMilliseconds()))
                .Min();
            cursor = known with
            {
                Time = DateTimeOffset.FromUnixTimeMilliseconds(Math.Max(oldestMs, known.Time.ToUnixTimeMilliseconds())),
            };
        }

        table.State = state with { Cursor = cursor };
        return joins;
    }

    /// <summary>The first and last number of each page that the table has, and a number in each code that the region has.</summary>
    private static IEnumerable<long> Ends(TableEdit table)
    {
        var codes = BddLayout.HasColumns(table.Kind) ? table.Edit[RecordKind.NpaNxx].State.Pages : PageTree.Empty;
        long numbersPerCode = table.Kind == RecordKind.Block ? 10 : 10_000;
        return table
            .State.Pages.Between()
            .SelectMany(page => Numbers(page.Page, page.Index) is [var first, ..] all ? [first, all[^1]] : Array.Empty<long>())
            .Concat(codes.Between().SelectMany(page => Numbers(page.Page, page.Index)).Select(code => code * numbersPerCode));
    }

    private static long[] Numbers(int page, IndexPage index)
    {
        var offsets = index.Offsets(stackalloc ushort[IndexPage.Numbers]);
        long[] numbers = new long[offsets.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = ((long)page * IndexPage.Numbers) + offsets[i];
        }

        return numbers;
    }
}
