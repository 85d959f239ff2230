using Lsms.Npac.Broadcasts;
using Lsms.Npac.State;

namespace Lsms.Npac.Porting;

/// <summary>The checks on creating, activating and modifying a port.</summary>
internal sealed class PortRules(NpacState npac)
{
    private Ledger Svs => npac[RecordKind.SubscriptionVersion];

    public static void CheckServes(Entry entry, string? by) =>
        Refusal.Unless(
            by is null || entry.Holder == Spid.Parse(by),
            Refusal.NotAllowed,
            "That provider does not serve the number."
        );

    /// <summary>The provider that a number falls back to: the block's holder, or else the code's.</summary>
    public Spid OriginalOf(PhoneNumber tn) => (npac.InForce(RecordKey.ForBlock(tn.NpaNxxX, null)) ?? CodeOf(tn)).Holder;

    public Spid ServingOf(PhoneNumber tn) => Svs.InForce(tn.Value)?.Holder ?? OriginalOf(tn);

    /// <summary>For each TN, its SV in one of these phases.</summary>
    public List<Entry> Find(string tns, params Phase[] phases) =>
        [
            .. Numbers(tns)
                .Select(tn =>
                    Svs.At(tn.Value).LastOrDefault(entry => !entry.IsPooled && phases.Contains(entry.Phase))
                    ?? throw Refusal.Because(
                        Refusal.WrongStatus,
                        $"{tn} has no SV that is {string.Join(" or ", phases).Replace(nameof(Phase.InForce), "active", StringComparison.Ordinal)}."
                    )
                ),
        ];

    /// <summary>For each TN, the port that still lacks this provider's side, or a new one that is not yet registered.</summary>
    public List<Entry> Draft(
        string tns,
        string? oldSpid,
        Spid newSpid,
        DateTimeOffset? dueDate,
        Func<PortOrder, bool> lacksThisSide
    )
    {
        var now = npac.Clock.Wall;
        npac.Require(RecordKey.For(newSpid));
        Refusal.Unless(!(dueDate?.UtcDateTime.Date < now.UtcDateTime.Date), Refusal.InvalidValue, "The due date is in the past.");
        return
        [
            .. Numbers(tns)
                .Select(tn =>
                {
                    Refusal.Unless(
                        !npac.Splits.Exists(split => split.NewCode == tn.NpaNxx && split.Start > now),
                        Refusal.InvalidValue,
                        "The new NPA cannot be used before permissive dialing."
                    );
                    var serving = ServingOf(tn);
                    Refusal.Unless(
                        oldSpid is null || Spid.Parse(oldSpid) == serving,
                        Refusal.InvalidValue,
                        "The old provider does not serve the number."
                    );
                    if (Svs.At(tn.Value).FirstOrDefault(entry => entry is { IsPendingLike: true, IsPooled: false }) is { } open)
                    {
                        return
                            open.Phase is Phase.Pending or Phase.Conflict && open.Holder == newSpid && lacksThisSide(open.Order!)
                            ? open
                            : throw Refusal.Because(Refusal.AlreadyExists, $"{tn} already has a pending port.");
                    }

                    var record = new SubscriptionVersion
                    {
                        Id = npac.NextId(),
                        Tn = tn,
                        Routing = new(Lrn.Pseudo, newSpid),
                        ActivationTime = DateTimeOffset.UnixEpoch,
                        LnpType = serving == newSpid ? LnpType.IntraProvider : LnpType.InterProvider,
                    };
                    return new Entry(record, Phase.Pending) { Order = new(serving, now) { DueDate = dueDate ?? now } };
                }),
        ];
    }

    /// <summary>The record with the new provider's routing, once that is checked.</summary>
    public SubscriptionVersion Route(Entry entry, PortRequest request)
    {
        var record = (SubscriptionVersion)entry.Record;
        var earlier = Svs.InForce(entry.Number);
        if (request.Lrn is null)
        {
            Refusal.Unless(
                earlier is not null && OriginalOf(record.Tn) == entry.Holder,
                Refusal.InvalidValue,
                "A port-to-original goes from an active SV to the code or block holder."
            );
            return record;
        }

        record = record with { Routing = record.Routing with { Lrn = Lrn.Parse(request.Lrn) } };
        var detailed = request.Details?.Invoke(record) ?? record;
        CheckIdentity(record, detailed);
        CheckLrn(
            detailed.Routing,
            mayBePseudo: record.LnpType == LnpType.IntraProvider
                && CodeOf(record.Tn).Holder == entry.Holder
                && earlier?.Record is null or RoutingRecord { Routing.Lrn.IsPseudo: true }
        );
        return detailed;
    }

    /// <summary>Adds a drafted port to the ledger if it is new, and announces a code's first.</summary>
    public bool Register(Entry entry)
    {
        if (Svs.At(entry.Number).Contains(entry))
        {
            return false;
        }

        Svs.Add(entry);
        var code = (NpaNxxRecord)CodeOf(new(entry.Number)).Record;
        if (npac.LiveCodes.Add(code.Id))
        {
            Broadcast.Announce(
                npac,
                new FirstPortNotification(code.Id, code.NpaNxx, code.EffectiveTime, code.Spid) { SentAt = npac.Clock.Tick() }
            );
        }

        return true;
    }

    public void CheckActivate(Entry entry, Spid by)
    {
        var (order, now) = (entry.Order!, npac.Clock.Now());
        Refusal.Unless(entry.Holder == by, Refusal.NotAllowed, "Only the new provider may activate a port.");
        Refusal.Unless(order.HasNewSide, Refusal.WrongStatus, "The new provider has not created the port.");
        Refusal.Unless(
            ((NpaNxxRecord)CodeOf(new(entry.Number)).Record).EffectiveTime <= now,
            Refusal.WrongStatus,
            "The code is not yet effective."
        );
        Refusal.Unless(
            order.DueDate <= npac.Clock.Wall || order.DueDate <= now,
            Refusal.WrongStatus,
            "The due date has not come."
        );
        Refusal.Unless(
            order.HasOldSide || order.OldSpid == by || now >= order.CreatedAt + npac.Tunables.ConcurrenceWindows,
            Refusal.WrongStatus,
            "The old provider has not concurred, and its windows have not run out."
        );
    }

    public T CheckModify<T>(Entry entry, string? by, Func<T, T> change)
        where T : RoutingRecord
    {
        CheckServes(entry, by);
        var (before, after) = ((T)entry.Record, change((T)entry.Record));
        CheckIdentity(before, after);
        Refusal.Unless(
            before.Routing.Lrn.IsPseudo == after.Routing.Lrn.IsPseudo,
            Refusal.InvalidValue,
            "A modify cannot switch between the pseudo-LRN and a real one."
        );
        CheckLrn(after.Routing, mayBePseudo: true);
        return after;
    }

    public void CheckLrn(Routing routing, bool mayBePseudo)
    {
        if (routing.Lrn.IsPseudo)
        {
            Refusal.Unless(
                mayBePseudo && npac.Tunables.AllowsPseudoLrn,
                Refusal.InvalidValue,
                "The pseudo-LRN is for a code holder's own numbers, where the region allows it."
            );
        }
        else
        {
            Refusal.Unless(
                npac.InForce(RecordKey.For(routing.Lrn, null))?.Holder == routing.Spid,
                Refusal.InvalidValue,
                "The LRN is unknown, or another provider's."
            );
        }
    }

    private static void CheckIdentity(RoutingRecord before, RoutingRecord after) =>
        Refusal.Unless(
            (before.Key, before.Routing.Spid, before.ActivationTime, (before as SubscriptionVersion)?.LnpType)
                == (after.Key, after.Routing.Spid, after.ActivationTime, (after as SubscriptionVersion)?.LnpType),
            Refusal.InvalidValue,
            "The id, number, provider, activation time and LNP type cannot be changed."
        );

    private Entry CodeOf(PhoneNumber tn) =>
        npac.InForce(RecordKey.For(tn.NpaNxx, null))
        ?? throw Refusal.Because(Refusal.InvalidValue, $"{tn.NpaNxx} is not open for porting.");

    private IEnumerable<PhoneNumber> Numbers(string tns)
    {
        var range = npac.Resolve(tns);
        return Enumerable.Range(0, (int)(range.Last - range.First + 1)).Select(i => new PhoneNumber(range.First + i));
    }
}
