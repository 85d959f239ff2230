using Lsms.Npac.Broadcasts;
using Lsms.Npac.State;

namespace Lsms.Npac.Network;

/// <summary>Creates and deletes providers and network data, for staff, SOAs and LSMSs alike.</summary>
internal sealed class NetworkRules(NpacState npac)
{
    public void CheckCreate(NetworkRecord record)
    {
        npac.Require(RecordKey.For(record.Spid));
        if (npac.InForce(record.Key) is { } taken)
        {
            throw Refusal.Because(
                record is LrnRecord && taken.Holder != record.Spid ? Refusal.HeldByAnother : Refusal.AlreadyExists,
                $"{taken.Key} exists."
            );
        }

        Refusal.Unless(record is not LrnRecord { Lrn.IsPseudo: true }, Refusal.InvalidValue, "That is not an LRN.");
        Refusal.Unless(
            record is not NumberingRecord { EffectiveTime.Year: 1970 },
            Refusal.InvalidValue,
            "The effective date is not valid."
        );
        var (code, tunables) = (
            DataTypes.CodeOf(record.Key) ?? new((int)(record.Key.Number.GetValueOrDefault() / 10_000)),
            npac.Tunables
        );
        Refusal.Unless(
            tunables.ValidNpas.Count == 0 || tunables.ValidNpas.Contains(code.Npa),
            Refusal.InvalidValue,
            $"NPA {code.Npa} is not in this region."
        );
        Refusal.Unless(!tunables.CodesWithoutLata.Contains(code), Refusal.NoLata, $"{code} has no LATA.");
        Refusal.Unless(
            record is not NpaNxxRecord || !tunables.CodeOwners.TryGetValue(code, out var owner) || owner == record.Spid,
            Refusal.NotAllowed,
            $"{code} is assigned to another provider's OCN."
        );
    }

    public void Create(NetworkRecord record)
    {
        var now = npac.Clock.Now();
        record = record with { Id = npac.NextId(), CreationTime = now, DownloadReason = DownloadReason.New };
        Add(record is NpaNxxXRecord pooled ? pooled with { ModifiedTime = now } : record);
    }

    public void Add(NpacRecord record)
    {
        // A provider has no id but its SPID, so a new one takes the place of one that was deleted.
        var entry =
            record is ServiceProvider && npac[RecordKind.Provider].At(record.Key.Number.GetValueOrDefault()) is [var earlier]
                ? earlier
                : null;
        entry ??= npac[record.Key.Kind].Add(new(record, Phase.InForce));
        (entry.Record, entry.Phase) = (record, Phase.InForce);
        Broadcast.Send(npac, [entry]);
    }

    public Entry CheckDelete(RecordKey key, Spid? by)
    {
        var entry = npac.Require(key);
        Refusal.Unless(entry.Holder == (by ?? entry.Holder), Refusal.NotAllowed, $"{key} belongs to another provider.");
        var users = entry.Record switch
        {
            NpaNxxRecord code => npac.Within(code.NpaNxx),
            LrnRecord lrn => npac.Routes().Where(user => ((RoutingRecord)user.Record).Routing.Lrn == lrn.Lrn),
            NpaNxxXRecord => npac[RecordKind.Block].At(entry.Number),
            _ => DataTypes
                .KindsOf(DataType.Network)
                .SelectMany(kind => npac.Select(new(RecordRange.All(kind)) { Spid = entry.Holder })),
        };
        Refusal.Unless(
            !users.Any(user => user.Phase == Phase.InForce || user.IsPendingLike),
            Refusal.InUse,
            $"{key} is still in use."
        );
        return entry;
    }

    public void Delete(Entry entry)
    {
        entry.End(DownloadReason.Delete);
        Broadcast.Send(npac, [entry]);
    }

    /// <summary>While a code is being split, each of its NPA-NXX-Xs has a twin under the other NPA.</summary>
    public (NpaNxxX Value, DateTimeOffset EffectiveTime)[] WithTwin(NpaNxxX value, DateTimeOffset effectiveTime)
    {
        if (npac.Splits.Find(split => split.OldCode == value.NpaNxx || split.NewCode == value.NpaNxx) is not { } split)
        {
            return [(value, effectiveTime)];
        }

        bool started = split.Start <= npac.Clock.Wall;
        Refusal.Unless(
            started || split.OldCode == value.NpaNxx,
            Refusal.InvalidValue,
            $"{split.NewCode} cannot be used before permissive dialing."
        );
        return
        [
            (new((split.OldCode.Value * 10) + (value.Value % 10)), effectiveTime),
            (
                new((split.NewCode.Value * 10) + (value.Value % 10)),
                started || effectiveTime > split.Start ? effectiveTime : split.Start
            ),
        ];
    }
}
