using Lsms.Client.Associations;
using Lsms.Client.Messages;
using Lsms.Client.Queries;
using Lsms.Store;

namespace Lsms.Client.Recovery;

/// <summary>Makes the store's records in a range equal to the NPAC's: it stores what the NPAC has and removes the rest.</summary>
internal sealed class Repair(Association association, ClientContext context)
{
    private const int RemovalsPerCommit = 1000;

    private readonly HashSet<long> _inForce = [];

    // The NPAC's time from before the numbers not yet swept were read. Anything stored since is newer, and stays.
    private DateTimeOffset? _readAt;

    /// <summary>Repairs by ordinary queries. Returns how many records the NPAC showed, history included.</summary>
    public async Task<long> ByQueryAsync(RecordQuery query)
    {
        long shown = 0,
            swept = query.Range.First;
        await foreach (var page in QueryPager.DividedPagesAsync(association, query))
        {
            shown += page.Results.Count;
            await StoreAsync(QueryChanges.Of(page, context.FilteredCodes), page.SentAt);

            // Pages come by rising number, and only the last number may go on in the next.
            if (_inForce.Count >= RemovalsPerCommit && page.Results is [.., { Record.Key.Number: { } last }] && last > swept)
            {
                await SweepAsync(new(query.Range.Kind, swept, last - 1), query.Spid);
                swept = last;
            }
        }

        await SweepAsync(new(query.Range.Kind, swept, query.Range.Last), query.Spid);
        return shown;
    }

    /// <summary>Repairs by recovery downloads, dividing a range that is too large.</summary>
    public Task ByDownloadAsync(RecordRange range, Spid? spid) =>
        range.DivideAsync(async part =>
        {
            var request = new RangeRequest(DataTypes.Of(part.Kind))
            {
                Numbers = part.Kind == RecordKind.Provider && spid is not null ? null : part,
                Spid = spid,
            };
            _readAt = null;
            await foreach (var replies in association.StreamAsync(request))
            {
                await StoreAsync(
                    [.. replies.Select(Association.Expect<RecoveryReply>).SelectMany(reply => reply.Changes)],
                    replies[0].SentAt
                );
            }

            await SweepAsync(part, spid);
        });

    private async Task StoreAsync(List<Change> changes, DateTimeOffset npacTime)
    {
        _readAt ??= npacTime;
        _inForce.UnionWith(changes.OfType<PutChange>().Select(put => put.Key.Number.GetValueOrDefault()));
        await ApplyAsync([
            .. changes.Select(change => change is PutChange put ? put with { Time = npacTime, IsAuthoritative = true } : change),
        ]);
    }

    private async Task SweepAsync(RecordRange range, Spid? spid)
    {
        var removals = new List<Change>();
        await foreach (var record in context.Store.ReadAsync(context.Options.Region, range))
        {
            if (
                !_inForce.Contains(record.Key.Number.GetValueOrDefault())
                && (spid is null || RecordFields.HolderOf(record) == spid)
            )
            {
                removals.Add(new DeleteChange(record.Key, DownloadReason.AuditDiscrepancy, _readAt.GetValueOrDefault()));
            }

            if (removals.Count == RemovalsPerCommit)
            {
                await ApplyAsync(removals);
                removals = [];
            }
        }

        await ApplyAsync(removals);
        _inForce.RemoveWhere(number => number <= range.Last);
    }

    private async Task ApplyAsync(List<Change> changes)
    {
        if (changes.Count > 0)
        {
            await context.Store.ApplyAsync(new(context.Options.Region, changes));
            context.Status.NoteRecovered(changes.Count);
        }
    }
}
