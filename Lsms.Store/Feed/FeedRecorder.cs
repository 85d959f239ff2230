using Lsms.Store.Pages;
using Lsms.Store.Tables;

namespace Lsms.Store.Feed;

/// <summary>Collects the feed's entries for one edit: one for each change, or for a bulk edit one that lists the pages changed.</summary>
internal sealed class FeedRecorder(RegionEdit edit, DateTimeOffset splitsAsOf)
{
    private const int MaxRanges = 20_000;

    private readonly List<FeedEntry> _entries = [];
    private readonly List<RegionRange> _pages = [];

    private Region Region => edit.Data.Region;

    /// <summary>Sorts ranges and joins those that touch; if they are still too many, also those that lie near each other.</summary>
    public static SnapshotStart BulkChange(IEnumerable<RegionRange> ranges)
    {
        List<RegionRange> sorted = [.. ranges.OrderBy(part => (part.Region, part.Range.Kind, part.Range.First))];
        for (long gap = 1; ; gap *= 8)
        {
            var joined = new List<RegionRange>();
            foreach (var (region, range) in sorted)
            {
                if (
                    joined is [.., var last]
                    && (last.Region, last.Range.Kind) == (region, range.Kind)
                    && range.First - last.Range.Last <= gap
                )
                {
                    joined[^1] = new(region, new(range.Kind, last.Range.First, Math.Max(last.Range.Last, range.Last)));
                }
                else
                {
                    joined.Add(new(region, range));
                }
            }

            if ((sorted = joined).Count <= MaxRanges)
            {
                return new(SnapshotReason.BulkChange, joined);
            }
        }
    }

    /// <summary>Is told that a number's record came, changed or went. A slot that is not live is no record.</summary>
    public void Note(RecordKind kind, long number, in Slot before, in Slot after)
    {
        if (edit.IsBulk)
        {
            long first = number - (number % IndexPage.Numbers);
            if (_pages is not [.., var last] || last.Range.Kind != kind || last.Range.First != first)
            {
                _pages.Add(new(Region, new(kind, first, Math.Min(first + IndexPage.Numbers - 1, RecordRange.All(kind).Last))));
            }

            return;
        }

        var (was, now) = (before.IsLive ? edit[kind].ToRecord(before) : null, after.IsLive ? edit[kind].ToRecord(after) : null);
        var reason = (after.IsLive, after.Reason) switch
        {
            (false, DownloadReason.Delete) => FeedReason.Delete,
            (false, DownloadReason.DeletePto) => FeedReason.DeletePto,
            (false, _) or (_, DownloadReason.AuditDiscrepancy) => FeedReason.Correction,
            _ => was?.Key.Id == after.Id ? FeedReason.Modified : FeedReason.New,
        };
        foreach (long dialed in edit.State.Splits.DialedAs(kind, number, splitsAsOf))
        {
            _entries.Add(
                new RecordEntry(Region, new(kind, (now ?? was)!.Key.Id, dialed), reason)
                {
                    Before = was,
                    After = now,
                    Route =
                        now is null && kind == RecordKind.SubscriptionVersion
                            ? FallBack(new(dialed), number, Slot.DeleteReasonOf(after.Routing))
                            : null,
                }
            );
        }
    }

    public IEnumerable<FeedEntry> Finish()
    {
        // Which numbers a split's records go by depends on the split, so both of its codes are sent again.
        var (before, after) = (edit.Data.State.Splits.All, edit.State.Splits.All);
        RegionRange[] ofSplits =
        [
            .. before
                .Union(after)
                .Where(split =>
                    before.Contains(split) != after.Contains(split)
                    || FeedWriter.RangesOf(Region, split).Any(code => _pages.Exists(page => Overlap(page.Range, code.Range)))
                )
                .SelectMany(split => FeedWriter.RangesOf(Region, split)),
        ];
        return _pages.Count + ofSplits.Length == 0 ? _entries : [BulkChange([.. _pages, .. ofSplits])];

        static bool Overlap(RecordRange a, RecordRange b) => a.Kind == b.Kind && a.First <= b.Last && b.First <= a.Last;
    }

    private Route FallBack(PhoneNumber tn, long stored, DownloadReason reason) =>
        edit[RecordKind.Block].TryGet(stored / 1000, out var block) && block.IsLive
            ? new(tn, RouteResult.Pooled, Region, edit.Routings[block.Routing], block.Id, reason)
            : new(
                tn,
                RouteResult.NotPorted,
                Region,
                edit[RecordKind.NpaNxx].TryGet(tn.NpaNxx.Value, out var code) && code.IsLive ? edit.Routings[code.Routing] : null,
                0,
                reason
            );
}
