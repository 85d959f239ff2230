using Lsms.Npac.Broadcasts;
using Lsms.Npac.Porting;
using Lsms.Npac.State;

namespace Lsms.Npac;

/// <summary>Activates ports, and modifies, disconnects and resends active SVs. A range goes out as one message.</summary>
/// <remarks>Unlike a real NPAC, it lets an SV be changed while its last broadcast is still open, so that tests can pile changes up.</remarks>
public sealed class VersionDesk
{
    private readonly NpacState _npac;
    private readonly PortRules _rules;

    internal VersionDesk(NpacState npac) => (_npac, _rules) = (npac, new(npac));

    /// <summary>Activates pending ports. A port-to-original is broadcast as the delete of the SV before it.</summary>
    public void Activate(string tns, string by) =>
        _npac.Run(() =>
        {
            var entries = _rules.Find(tns, Phase.Pending);
            entries.ForEach(entry => _rules.CheckActivate(entry, Spid.Parse(by)));
            Activate(entries);
        });

    /// <summary>Changes active SVs, as staff or as the provider given. Only the attributes that differ are broadcast.</summary>
    public void Modify(string tns, Func<SubscriptionVersion, SubscriptionVersion> change, string? by = null) =>
        _npac.Run(() =>
            Broadcast.Modify(
                _npac,
                [.. _rules.Find(tns, Phase.InForce).Select(entry => (entry, (NpacRecord)_rules.CheckModify(entry, by, change)))]
            )
        );

    /// <summary>Disconnects active SVs, as staff or as the provider given: at once, or at the release time.</summary>
    public void Disconnect(
        string tns,
        DateTimeOffset? customerDisconnectDate,
        DateTimeOffset? releaseTime = null,
        string? by = null
    ) =>
        _npac.Run(() =>
        {
            Refusal.Unless(
                customerDisconnectDate is not null,
                Refusal.InvalidValue,
                "A disconnect needs the customer's disconnect date."
            );
            var entries = _rules.Find(tns, Phase.InForce);
            entries.ForEach(entry => PortRules.CheckServes(entry, by));
            if (releaseTime is not { } due || due <= _npac.Clock.Wall)
            {
                End(entries, DownloadReason.Delete, undo: null);
                return;
            }

            entries.ForEach(entry => entry.ReleaseTime = due);
            _npac.Clock.At(due, () =>
                End(
                    entries.FindAll(entry => entry.Phase == Phase.InForce && entry.ReleaseTime == due),
                    DownloadReason.Delete,
                    undo: null
                )
            );
        });

    /// <summary>Broadcasts again, to the LSMSs on the failed list. A failed activation is tried anew.</summary>
    public void Resend(string tns) =>
        _npac.Run(() =>
        {
            var failed = _npac[RecordKind.SubscriptionVersion]
                .In(_npac.Resolve(tns))
                .Where(entry => entry.Reporter.FailedProviders.Count > 0)
                .ToList();
            Refusal.Unless(
                failed.Exists(entry => entry.Phase is Phase.Failed or Phase.InForce or Phase.Deleted),
                Refusal.WrongStatus,
                $"No SV of {tns} has a failed list."
            );
            Activate(failed.FindAll(entry => entry.Phase == Phase.Failed));

            // A delete is not repeated once its number has a newer SV.
            failed.RemoveAll(entry =>
                entry.Phase == Phase.Deleted
                && _npac[RecordKind.SubscriptionVersion].At(entry.Number).Any(other => other.Phase == Phase.InForce)
            );
            foreach (
                var phase in failed
                    .Where(entry => entry.Phase is Phase.InForce or Phase.Deleted && entry.Reporter.OpenBroadcasts == 0)
                    .GroupBy(entry => entry.Phase)
                    .ToList()
            )
            {
                Broadcast.Resend(_npac, [.. phase]);
            }
        });

    /// <summary>Changes one provider's SVs and blocks in a range, which must hold any of its blocks whole.</summary>
    /// <returns>The SVs that were left out for their status.</returns>
    public IReadOnlyList<QueryResult> MassUpdate(string tns, string spid, Func<RoutingRecord, RoutingRecord> change) =>
        _npac.Run(() =>
        {
            var range = _npac.Resolve(tns);
            var svs = _npac.Select(new(range) { Spid = Spid.Parse(spid) }).Where(entry => !entry.IsPooled).ToList();
            var blocks = _npac
                .Select(new(new(RecordKind.Block, range.First / 1000, range.Last / 1000)) { Spid = Spid.Parse(spid) })
                .Where(entry => entry.Phase == Phase.InForce)
                .ToList();
            Refusal.Unless(
                blocks.TrueForAll(block => block.Number * 1000 >= range.First && (block.Number * 1000) + 999 <= range.Last),
                Refusal.InvalidValue,
                "The range cuts a block."
            );
            var byUse = svs.ToLookup(entry =>
                entry.Phase == Phase.InForce && entry.Status == RecordStatus.Active ? RecordStatus.Active
                : entry.IsPendingLike && entry.Order is { HasNewSide: true, IsPortToOriginal: false } ? RecordStatus.Pending
                : RecordStatus.Old
            );
            var changed = byUse[RecordStatus.Active]
                .Concat(byUse[RecordStatus.Pending])
                .Concat(blocks)
                .ToDictionary(entry => entry, entry => _rules.CheckModify(entry, spid, change));
            QueryResult[] exceptions = [.. byUse[RecordStatus.Old].Select(entry => entry.ToResult())];
            byUse[RecordStatus.Pending].ToList().ForEach(entry => entry.Record = changed[entry]);
            Broadcast.Modify(_npac, [.. byUse[RecordStatus.Active].Select(entry => (entry, (NpacRecord)changed[entry]))]);
            blocks.ForEach(block => PooledVersions.ModifyBlock(_npac, block, (NumberPoolBlock)changed[block]));
            return exceptions;
        });

    private void Activate(List<Entry> entries)
    {
        var now = _npac.Clock.Now();
        var earlier = entries.ToDictionary(entry => entry, entry => _npac.InForce(entry.Key));
        Refusal.Unless(
            entries.TrueForAll(entry => !entry.IsPortToOriginal || earlier[entry] is not null),
            Refusal.WrongStatus,
            "The number is not ported."
        );
        foreach (var entry in entries)
        {
            entry.Record = (SubscriptionVersion)entry.Record with { ActivationTime = now };
            entry.Phase = entry.IsPortToOriginal ? Phase.PortedBack : Phase.InForce;
            earlier[entry]?.Successor = entry;
        }

        var (back, ported) = (
            entries.FindAll(entry => entry.IsPortToOriginal),
            entries.FindAll(entry => !entry.IsPortToOriginal)
        );
        End([.. back.Select(entry => earlier[entry]!)], DownloadReason.DeletePto, () =>
            back.ForEach(entry => entry.Phase = Phase.Failed)
        );
        if (ported.Count > 0)
        {
            // A re-port sends no delete for the earlier SV.
            Entry[] replaced =
            [
                .. ported.Select(entry => earlier[entry] ?? PooledVersions.At(_npac, entry.Number)).OfType<Entry>(),
            ];
            Array.ForEach(replaced, entry => (entry.Phase, entry.ReleaseTime) = (Phase.Replaced, null));
            Broadcast.Send(_npac, ported, undo: () =>
            {
                ported.ForEach(entry => entry.Phase = Phase.Failed);
                Array.ForEach(replaced, entry => (entry.Phase, entry.Successor) = (Phase.InForce, null));
            });
        }
    }

    private void End(List<Entry> entries, DownloadReason reason, Action? undo)
    {
        if (entries.Count == 0)
        {
            return;
        }

        var before = entries.ToDictionary(entry => entry, entry => entry.Record);
        entries.ForEach(entry => entry.End(reason));
        List<Entry> pooled = [];
        Broadcast.Send(_npac, entries, undo: () =>
        {
            entries.ForEach(entry =>
                (entry.Phase, entry.Record, entry.Successor, entry.IsNew) = (Phase.InForce, before[entry], null, false)
            );
            pooled.ForEach(entry => entry.Phase = Phase.Failed);
            undo?.Invoke();
        });
        pooled.AddRange(PooledVersions.Reinstate(_npac, entries.Select(entry => entry.Number)));
    }
}
