using System.Runtime.InteropServices;
using Lsms.Store.Bdd;
using Lsms.Store.Pages;
using Lsms.Store.Splits;
using Lsms.Store.Tables;

namespace Lsms.Store.Loading;

/// <summary>Applies one parsed file to a table, a page at a time.</summary>
internal sealed class FileMerge(BddFile file, SortedRows rows, long latestMs, TableEdit table)
{
    private const int FreePurge = 1000;
    private const int MaxNamed = 20;

    private readonly ChangeRules _rules = new(table);
    private readonly RecordRange? _replaces = file.Name is { IsFull: true } ? file.Name.Range : null;
    private readonly long _fileMs = file.Name?.AsOf.ToUnixTimeMilliseconds() ?? 0;
    private readonly int[] _routings = new int[file.Routings.Count];
    private readonly bool[] _listed = new bool[IndexPage.Numbers];
    private readonly long[] _outcomes = new long[Enum.GetValues<ChangeOutcome>().Length];
    private readonly List<BddRow> _sorted = [];
    private readonly List<string> _unorderedNumbers = [];
    private long _heldBefore;
    private long _purged;
    private long _unordered;
    private long _revived;

    private DateTimeOffset Latest => DateTimeOffset.FromUnixTimeMilliseconds(latestMs);

    private bool IsAhead => FileTime.IsAhead(Latest, table.Edit.Now);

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

        table.State = table.State with
        {
            NewestFileMs = Math.Max(table.State.NewestFileMs, latestMs),
            FutureFileMs = Math.Max(table.State.FutureFileMs, IsAhead ? latestMs : 0),
        };
        long tooOld = _outcomes[(int)ChangeOutcome.NeedsRecord];
        return new LoadResult
        {
            Path = file.Path,
            Kind = file.Kind,
            Records = rows.Count,
            Applied = _outcomes[(int)ChangeOutcome.Applied],
            Stale = _outcomes[(int)ChangeOutcome.Stale] - _unordered,
            TooOld = tooOld,
            Purged = _purged,
            LeavesGap = file.Name is { } name && !FileCursor.Advance(table, name, isWhole: tooOld == 0),
            Warnings = [.. Warnings().Select(FormattableString.Invariant)],
        };
    }

    private IEnumerable<FormattableString> Warnings()
    {
        if (IsAhead)
        {
            yield return $"it has the time {Latest:u}, which is ahead of the clock. It counts as newer than the store and than earlier files, but not than downloads to come. Check its date.";
        }

        if (_unordered > 0)
        {
            yield return $"{_unordered} deletes have no time, and the file has another record for their number, which was kept. Check with the NPAC: {string.Join(", ", _unorderedNumbers)}{(_unordered > MaxNamed ? " and more" : "")}.";
        }

        if (_revived > 0)
        {
            yield return $"{_revived} records were added that are older than a full file which does not list them. If this file is older too, they were deleted since: load that full file again.";
        }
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
        var before = default(Slot);
        bool endsHeld = same.Length > 1 && table.TryGet(same[0].Number, out before) && EndsHeld(same, before);
        foreach (ref readonly var row in same)
        {
            hasRecord |= row.Routing >= 0;
            var slot = row.ToSlot(RoutingOf(row), row.ActivityMs, pageRows.DetailsOf(row));
            slot.StampMs =
                _replaces is not null ? Math.Max(_fileMs, row.ActivityMs)
                : row.ActivityMs > 0 ? row.ActivityMs
                : file.Name is not null ? _fileMs - (endsHeld && slot.IsLive ? 1 : 0)
                : _rules.TimeForUndated(slot, hasRecord);
            bool revives = file.Name is null && slot.IsLive && IsUnlisted(row);
            var outcome = slot.IsLive ? _rules.Put(slot, isAuthoritative: _replaces is not null) : _rules.Delete(slot);
            _outcomes[(int)outcome]++;
            _revived += revives && outcome == ChangeOutcome.Applied ? 1 : 0;
            if (
                outcome == ChangeOutcome.Stale
                && hasRecord
                && IsUnplacedDelete(row, before)
                && table.TryGet(row.Number, out var kept)
                && kept.IsLive
                && kept.StampMs == slot.StampMs
                && ++_unordered <= MaxNamed
            )
            {
                _unorderedNumbers.Add(RecordKey.Format(table.Kind, row.Number));
            }
        }

        _listed[same[0].Number % IndexPage.Numbers] = hasRecord;
    }

    /// <summary>Whether a row deletes a record that the store has never heard of, and gives no time to place it by.</summary>
    private bool IsUnplacedDelete(in BddRow row, in Slot held) =>
        row is { Routing: < 0, ActivityMs: 0, BornSeconds: 0 }
        && row.Id != held.Id
        && table.Edit.History.EndOf(table.Kind, row.Id) is null;

    /// <summary>The file's only record was in force when its range began, so another id that it deletes came after that one.</summary>
    private bool EndsHeld(Span<BddRow> same, in Slot held) =>
        held.IsLive
        && held.StampMs <= file.Name?.Start?.ToUnixTimeMilliseconds()
        && same[0].Id == held.Id
        && same[1].Routing < 0
        && IsUnplacedDelete(same[^1], held);

    /// <summary>Whether an undated record began before a full file that left its number empty.</summary>
    private bool IsUnlisted(in BddRow row) =>
        row.ActivityMs == 0 && row.BornSeconds * 1000L < table.State.Coverage.At(row.Number) && !table.TryGet(row.Number, out _);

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
