using Lsms.Npac.Accounts;
using Lsms.Npac.State;

namespace Lsms.Npac.Audits;

/// <summary>Asks one LSMS for its records, compares them with the NPAC's, and sends corrections.</summary>
internal sealed class Audit(Account account, AuditRequest request)
{
    private readonly NpacState _npac = account.Npac;
    private readonly List<Discrepancy> _discrepancies = [];
    private long _compared;

    public async Task<AuditResult> RunAsync()
    {
        foreach (var range in request.Ranges)
        {
            var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _npac.Run(() => Ask(_npac.Resolve(range), done));
            await done.Task;
        }

        return new(_compared, _discrepancies);
    }

    private static NpacRecord WithoutReason(NpacRecord record) => record with { DownloadReason = default };

    private bool IsFiltered(RecordKey key) => DataTypes.CodeOf(key) is { } code && account.Filters.Contains(code);

    private void Ask(RecordRange range, TaskCompletionSource done)
    {
        if (account.Session is null)
        {
            throw new NpacException(NpacErrorCode.LinkLost, $"LSMS {account.Spid} is not associated, so it cannot be audited.");
        }

        if (
            range.Kind is RecordKind.SubscriptionVersion
            && Digits.IsNanp(range.First, 10)
            && range.First / 10_000 == range.Last / 10_000
            && IsFiltered(new(range.Kind, null, range.First))
        )
        {
            done.SetResult();
            return;
        }

        var (started, held) = (_npac.Clock.Now(), new List<NpacRecord>());
        account.Outbox.Add(
            new(new AuditQuery(range), [], started, null)
            {
                OnReply = reply =>
                {
                    held.AddRange((reply as AuditReply)?.Records ?? []);
                    if (reply is not AuditReply)
                    {
                        done.TrySetException(
                            new NpacException(
                                reply?.Error ?? new(NpacErrorCode.Timeout, $"LSMS {account.Spid} did not answer the audit.")
                            )
                        );
                    }
                    else if (!reply.IsLinked)
                    {
                        Compare(range, held, started);
                        done.TrySetResult();
                    }
                },
            }
        );
    }

    private void Compare(RecordRange range, List<NpacRecord> held, DateTimeOffset started)
    {
        var actual = held.Where(record => !IsFiltered(record.Key)).ToLookup(record => record.Key.Number.GetValueOrDefault());
        var entries = _npac[range.Kind].In(range).Where(account.View.Sees).ToLookup(entry => entry.Number);
        var corrections = new List<Change>();
        foreach (long number in entries.Select(group => group.Key).Union(actual.Select(group => group.Key)))
        {
            // What changed while the audit ran cannot be compared.
            if (entries[number].Any(entry => entry.ActivityTime > started))
            {
                continue;
            }

            var expected = entries[number].LastOrDefault(entry => entry.Phase == Phase.InForce) is { } inForce
                ? account.View.Tailor(inForce.Record)
                : null;
            var found = actual[number].FirstOrDefault();
            _compared += expected is null && found is null ? 0 : 1;
            if (Agree(expected, found) && actual[number].Count() <= 1)
            {
                entries[number].ToList().ForEach(entry => account.Outbox.Confirm(entry, started));
                continue;
            }

            _discrepancies.Add(new(account.Spid, expected, found));
            corrections.Add(
                expected is null
                    ? new DeleteChange(found!.Key, DownloadReason.AuditDiscrepancy, _npac.Clock.Now())
                    : new PutChange(expected with { DownloadReason = DownloadReason.AuditDiscrepancy }, _npac.Clock.Now())
                    {
                        IsAuthoritative = true,
                    }
            );
        }

        corrections.ForEach(change => account.Outbox.Add(new(new Download([change]), [], change.Time, null)));
    }

    private bool Agree(NpacRecord? expected, NpacRecord? found) =>
        expected is null || found is null ? expected == found
        : request.Fields is null ? WithoutReason(expected) == WithoutReason(found)
        : expected.Key == found.Key && !RecordPatch.Between(expected, found).Values.Keys.Intersect(request.Fields).Any();
}
