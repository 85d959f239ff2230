using System.Runtime.InteropServices;
using Lsms.Store.Bdd;
using Lsms.Store.Pages;
using Lsms.Store.Splits;
using Lsms.Store.Tables;

namespace Lsms.Store.Loading;

/// <summary>Applies one parsed file to a table, a page at a time.</summary>
internal sealed class FileMerge(BddFile file, SortedRows rows, TableEdit table)
{
    private const int FreePurge = 1000;

    private readonly ChangeRules _rules = new(table);
    private readonly RecordRange? _replaces = file.Name is { IsFull: true } ? file.Name.Range : null;
    private readonly long _fileMs = file.Name?.AsOf.ToUnixTimeMilliseconds() ?? 0;
    private readonly int[] _routings = new int[file.Routings.Count];
    private readonly bool[] _listed = new bool[IndexPage.Numbers];
    private readonly long[] _outcomes = new long[Enum.GetValues<ChangeOutcome>().Length];
    private readonly List<BddRow> _sorted = [];
    private long _heldBefore;
    private long _purged;

    public LoadResult Run(bool force, Action<int> advance)
    {
        // A full file also visits the pages of its range for which it has no rows.
        var held = new Queue<int>(_replaces is { } range ? PagesOf(range) : []);
        var none = new RowBuffer();
        foreach (var (page, pageRows) in rows.Pages().Append((int.MaxValue, none)))
        {
            while (held.TryPeek(out int before) && before <= page)
            {
                if (held.Dequeue() < page)
                {
                    MergePage(before, none);
                    advance(0);
                }
            }

            if (pageRows.Count > 0)
            {
                MergePage(page, pageRows);
                advance(pageRows.Count);
            }
        }

        if (!force && _purged > FreePurge && _purged * 10 > _heldBefore)
        {
            throw new BddException(
                file.Path,
                FormattableString.Invariant(
                    $"it would remove {_purged:N0} of the {_heldBefore:N0} records in its range, so it is probably cut short. Use --force to load it anyway."
                )
            )
            {
                CanBeForced = true,
            };
        }

        long tooOld = _outcomes[(int)ChangeOutcome.NeedsRecord];
        return new LoadResult
        {
            Path = file.Path,
            Kind = file.Kind,
            Records = rows.Count,
            Applied = _outcomes[(int)ChangeOutcome.Applied],
            Stale = _outcomes[(int)ChangeOutcome.Stale],
            TooOld = tooOld,
            Purged = _purged,
            LeavesGap = file.Name is { } name && !FileCursor.Advance(table, name, isWhole: tooOld == 0),
        };
    }

    private void MergePage(int page, RowBuffer pageRows)
    {
        var edit = table.Open(page);
        _heldBefore += _replaces is null ? 0 : edit.Slots.Count(slot => slot.IsLive && IsReplaced(slot));
        Array.Clear(_listed);
        CollectionsMarshal.SetCount(_sorted, pageRows.Count);
        var sorted = CollectionsMarshal.AsSpan(_sorted);
        PageOrder.Within(pageRows.Rows, sorted);
        for (int first = 0, next = 1; first < sorted.Length; first = next++)
        {
            while (next < sorted.Length && sorted[next].Number == sorted[first].Number)
            {
                next++;
            }

            MergeNumber(sorted[first..next], pageRows);
        }

        if (_replaces is not null && _heldBefore > 0)
        {
            _purged += table.RemoveAll(page, slot =>
                !_listed[slot.Number % IndexPage.Numbers] && IsReplaced(slot) && _rules.IsPurgedBy(slot, _fileMs)
            );
        }

        table.ClosePages();
    }

    private IEnumerable<int> PagesOf(RecordRange range) =>
        table
            .Edit.State.Splits.All.Where(_ => SplitList.PerCode(range.Kind) > 0)
            .Select(split => SplitList.RangeOf(range.Kind, split.NewCode))
            .Append(range)
            .SelectMany(part => table.State.Pages.Between(IndexPage.PageOf(part.First), IndexPage.PageOf(part.Last)))
            .Select(page => page.Page)
            .Distinct()
            .Order();

    private bool IsReplaced(in Slot slot) =>
        _replaces is { } range
        && table.Edit.State.Splits.Shown(range.Kind, slot.Number, file.Name!.AsOf) is var shown
        && shown >= range.First
        && shown <= range.Last;

    private void MergeNumber(Span<BddRow> same, RowBuffer pageRows)
    {
        if (same.Length > 1)
        {
            Order(same, pageRows);
        }

        bool hasRecord = false;
        foreach (ref readonly var row in same)
        {
            hasRecord |= row.Routing >= 0;
            var slot = row.ToSlot(RoutingOf(row), row.ActivityMs, pageRows.DetailsOf(row));
            slot.StampMs =
                _replaces is not null ? Math.Max(_fileMs, row.ActivityMs)
                : row.ActivityMs > 0 ? row.ActivityMs
                : file.Name is not null ? _fileMs
                : _rules.TimeForUndated(slot, hasRecord);
            _outcomes[(int)(slot.IsLive ? _rules.Put(slot, isAuthoritative: _replaces is not null) : _rules.Delete(slot))]++;
        }

        _listed[same[0].Number % IndexPage.Numbers] = hasRecord;
    }

    /// <summary>Puts the rows of one number in an order that the file's own order has no part in.</summary>
    private void Order(Span<BddRow> same, RowBuffer pageRows) =>
        same.Sort(
            (a, b) =>
            {
                int order = (a.ActivityMs, a.Routing < 0, a.BornSeconds, a.Flags & 7, a.Id, a.Flags, a.Type).CompareTo(
                    (b.ActivityMs, b.Routing < 0, b.BornSeconds, b.Flags & 7, b.Id, b.Flags, b.Type)
                );
                return order != 0 ? order
                    : a.Routing != b.Routing
                        ? string.CompareOrdinal(file.Routings[a.Routing].ToString(), file.Routings[b.Routing].ToString())
                    : pageRows.DetailsOf(a).Span.SequenceCompareTo(pageRows.DetailsOf(b).Span);
            }
        );

    private int RoutingOf(in BddRow row) =>
        row.Routing < 0 ? 0
        : _routings[row.Routing] is > 0 and var known ? known
        : _routings[row.Routing] = table.Edit.Routings.Intern(file.Routings[row.Routing]);
}
