using Lsms.Npac.Porting;
using Lsms.Npac.State;

namespace Lsms.Npac;

/// <summary>Ports before their activation, as the two providers drive them. One bad TN refuses a whole range.</summary>
public sealed class OrderDesk
{
    private readonly NpacState _npac;
    private readonly PortRules _rules;

    internal OrderDesk(NpacState npac) => (_npac, _rules) = (npac, new(npac));

    /// <summary>The new provider creates a port, or adds its side to one that the old provider created.</summary>
    public void CreateByNewProvider(PortRequest request) =>
        _npac.Run(() =>
        {
            var newSpid = Spid.Parse(request.NewSpid);
            var drafts = _rules
                .Draft(request.Tns, request.OldSpid, newSpid, request.DueDate, order => !order.HasNewSide)
                .Select(entry => (Entry: entry, Record: _rules.Route(entry, request)))
                .ToList();
            foreach (var (entry, record) in drafts)
            {
                entry.Record = record;
                (entry.Order!.HasNewSide, entry.Order.IsPortToOriginal) = (true, request.Lrn is null);
                entry.Order.DueDate = request.DueDate ?? entry.Order.DueDate;
                Open(entry);
            }
        });

    /// <summary>The old provider creates a port, or answers one. Without its authorization the port is in conflict.</summary>
    public void CreateByOldProvider(
        string tns,
        string oldSpid,
        string newSpid,
        bool authorize = true,
        DateTimeOffset? dueDate = null
    ) =>
        _npac.Run(() =>
        {
            foreach (var entry in _rules.Draft(tns, oldSpid, Spid.Parse(newSpid), dueDate, order => !order.HasOldSide))
            {
                entry.Order!.HasOldSide = true;
                Open(entry);
                if (!authorize)
                {
                    EnterConflict(entry);
                }
            }
        });

    /// <summary>The new provider changes a port that is not yet active.</summary>
    public void Modify(string tns, string by, Func<SubscriptionVersion, SubscriptionVersion> change) =>
        _npac.Run(() =>
            Find(tns, by, Phase.Pending, Phase.Conflict)
                .Select(entry => (entry, record: _rules.CheckModify(entry, by, change)))
                .ToList()
                .ForEach(pair => pair.entry.Record = pair.record)
        );

    /// <summary>The old provider withdraws its authorization.</summary>
    public void Contest(string tns, string by) =>
        _npac.Run(() =>
        {
            var entries = Find(tns, by, Phase.Pending);
            Refusal.Unless(
                entries.TrueForAll(entry => entry.Order!.OldSpid == Spid.Parse(by)),
                Refusal.NotAllowed,
                "Only the old provider may contest a port."
            );
            entries.ForEach(EnterConflict);
        });

    /// <summary>Lifts a conflict. The new provider may do so only after the restriction window.</summary>
    public void RemoveFromConflict(string tns, string by) =>
        _npac.Run(() =>
        {
            var entries = Find(tns, by, Phase.Conflict);
            Refusal.Unless(
                entries.TrueForAll(entry =>
                    entry.Order!.OldSpid == Spid.Parse(by)
                    || _npac.Clock.Wall >= entry.Order.ConflictAt + _npac.Tunables.ConflictRestriction
                ),
                Refusal.NotAllowed,
                "The new provider must wait for the conflict restriction window."
            );
            entries.ForEach(entry => entry.Phase = Phase.Pending);
        });

    /// <summary>Cancels a port: at once if only one provider has spoken, and otherwise when the other acknowledges.</summary>
    public void Cancel(string tns, string by) =>
        _npac.Run(() =>
            Find(tns, by, Phase.Pending, Phase.Conflict)
                .ForEach(entry =>
                {
                    var order = entry.Order!;
                    var cancel = order.Cancel = new(Spid.Parse(by), entry.Phase);
                    entry.Phase =
                        order is { HasNewSide: true, HasOldSide: true } && order.OldSpid != entry.Holder
                            ? Phase.CancelPending
                            : Phase.Canceled;

                    // Silence from the old provider lets a cancel stand. Silence from the new one makes it a conflict.
                    _npac.Clock.After(_npac.Tunables.CancellationWindows, () =>
                    {
                        if (entry.Phase == Phase.CancelPending && ReferenceEquals(order.Cancel, cancel))
                        {
                            entry.Phase = Phase.Canceled;
                            if (cancel.By == order.OldSpid)
                            {
                                EnterConflict(entry);
                            }
                        }
                    });
                })
        );

    /// <summary>The other provider agrees to a cancel.</summary>
    public void AcknowledgeCancel(string tns, string by) =>
        _npac.Run(() => FindCanceled(tns, by, byCanceler: false).ForEach(entry => entry.Phase = Phase.Canceled));

    /// <summary>The provider that canceled takes it back.</summary>
    public void UndoCancel(string tns, string by) =>
        _npac.Run(() => FindCanceled(tns, by, byCanceler: true).ForEach(entry => entry.Phase = entry.Order!.Cancel!.PhaseBefore));

    private List<Entry> FindCanceled(string tns, string by, bool byCanceler)
    {
        var entries = Find(tns, by, Phase.CancelPending);
        Refusal.Unless(
            entries.TrueForAll(entry => entry.Order!.Cancel!.By == Spid.Parse(by) == byCanceler),
            Refusal.NotAllowed,
            "That is for the other provider to do."
        );
        return entries;
    }

    private List<Entry> Find(string tns, string by, params Phase[] phases)
    {
        var entries = _rules.Find(tns, phases);
        Refusal.Unless(
            entries.TrueForAll(entry => entry.Holder == Spid.Parse(by) || entry.Order!.OldSpid == Spid.Parse(by)),
            Refusal.NotAllowed,
            $"{by} is no party to this port."
        );
        return entries;
    }

    private void Open(Entry entry)
    {
        if (_rules.Register(entry))
        {
            _npac.Clock.At(entry.Order!.DueDate + _npac.Tunables.PendingExpiry, () =>
                entry.Phase = entry.Phase == Phase.Pending ? Phase.Canceled : entry.Phase
            );
        }
    }

    private void EnterConflict(Entry entry)
    {
        entry.Phase = Phase.Conflict;
        var since = entry.Order!.ConflictAt = _npac.Clock.Wall;
        _npac.Clock.After(_npac.Tunables.PendingExpiry, () =>
            entry.Phase = entry.Phase == Phase.Conflict && entry.Order.ConflictAt == since ? Phase.Canceled : entry.Phase
        );
    }
}
