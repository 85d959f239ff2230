using Lsms.Store.Migration;
using Lsms.Store.Pages;

namespace Lsms.Store.Tables;

/// <summary>
/// The rules for applying a change. Downloads, recovery and files all come through here. Whatever the order and however
/// often changes arrive, the result is the same; only changes with the very same time keep their order of arrival.
/// </summary>
internal readonly struct ChangeRules(TableEdit table)
{
    private History History => table.Edit.History;

    public ChangeOutcome Apply(Change change)
    {
        long stampMs = change.Time.ToUnixTimeMilliseconds();
        if (change is MigrationChange migration)
        {
            var edit = new MigrationEdit(table.Edit);
            edit.Run([migration]);
            return edit.MovedAny ? ChangeOutcome.Applied : ChangeOutcome.Unchanged;
        }

        var key = change.Key.Number is { } number
            ? new(table.Kind, change.Key.Id, table.Edit.State.Splits.Stored(table.Kind, number, change.Time))
            : change.Key;
        DiscountFutureFile(key, stampMs);
        return change switch
        {
            PutChange put => PutMoving(
                table.ToSlot(put.Record, stampMs) with
                {
                    Number = key.Number.GetValueOrDefault(),
                },
                put.IsAuthoritative
            ),
            ModifyChange modify => Modify(key, modify.Patch, stampMs),
            _ => Delete(key, (DeleteChange)change, stampMs),
        };
    }

    /// <summary>Puts a slot that a split renumbered, unless its new number already has something newer.</summary>
    public void Move(in Slot slot)
    {
        if (
            !table.TryGet(slot.Number, out var held)
            || (held.Id == slot.Id ? slot.StampMs > held.StampMs : Compare(slot, held) > 0)
        )
        {
            table.Set(slot);
            if (!slot.IsLive)
            {
                RememberEnd(slot, slot.StampMs, slot.Reason);
            }
        }
    }

    public ChangeOutcome Put(Slot record, bool isAuthoritative)
    {
        bool taken = table.TryGet(record.Number, out var held);
        if (record.StampMs < CoveredMs(record.Number))
        {
            return ChangeOutcome.Stale;
        }

        // A late create does not bring back a record that was deleted or replaced.
        if (
            History.EndOf(table.Kind, record.Id) is { } end
            && end.StampMs >= record.StampMs
            && !(taken && IsRecreated(record, held))
        )
        {
            // If its delete had only the id, this is the first word of which number it ended.
            return
                end.Number < 0
                && Delete(Slot.Deleted(record.Number, record.Id, record.BornSeconds, end.StampMs, end.Reason))
                    == ChangeOutcome.Applied
                ? ChangeOutcome.Applied
                : ChangeOutcome.Stale;
        }

        if (taken && (isAuthoritative || held.Id == record.Id ? record.StampMs < held.StampMs : Compare(record, held) < 0))
        {
            return ChangeOutcome.Stale;
        }

        if (record.StampMs < table.State.ForgottenMs)
        {
            return ChangeOutcome.NeedsRecord;
        }

        // A re-port sends no delete for the earlier SV. A full file needs no history: its coverage bars anything older.
        if (held.IsLive && held.Id != record.Id && !(isAuthoritative && table.Edit.IsBulk))
        {
            RememberEnd(held, Math.Max(record.StampMs, held.StampMs), HistoryEntry.Replaced);
        }

        return Store(WithNewerPatches(WithLaterMigrations(record)), held);
    }

    /// <summary>Applies a delete that names a number. Its id is 0 if it gave none.</summary>
    public ChangeOutcome Delete(Slot delete)
    {
        bool taken = table.TryGet(delete.Number, out var held);
        bool sameRecord = taken && held.Id == delete.Id;
        bool hadEnded = History.EndOf(table.Kind, delete.Id)?.Number == delete.Number;
        delete.BornSeconds = sameRecord && delete.BornSeconds == 0 ? held.BornSeconds : delete.BornSeconds;

        // A late delete of an earlier SV leaves the newer one alone.
        if (
            delete.StampMs < CoveredMs(delete.Number)
            || (taken && (sameRecord ? delete.StampMs < held.StampMs : hadEnded || Compare(delete, held) <= 0))
        )
        {
            return ChangeOutcome.Stale;
        }

        if (delete.StampMs < table.State.ForgottenMs)
        {
            return ChangeOutcome.NeedsRecord;
        }

        bool repeated =
            sameRecord && !held.IsLive && (held.Reason == delete.Reason || delete.Reason == DownloadReason.AuditDiscrepancy);
        if (repeated && delete.StampMs == held.StampMs)
        {
            return ChangeOutcome.Unchanged;
        }

        if (held.IsLive && !sameRecord)
        {
            RememberEnd(held, Math.Max(delete.StampMs, held.StampMs), HistoryEntry.Replaced);
        }

        delete = repeated ? held with { StampMs = delete.StampMs } : delete;
        delete.Details = table.Kind == RecordKind.NpaNxx ? held.Details : default;
        table.Set(delete);
        RememberEnd(delete, delete.StampMs, delete.Reason);
        return repeated ? ChangeOutcome.Unchanged : ChangeOutcome.Applied;
    }

    /// <summary>Whether a full file of this time, which does not list the record, shows that it is gone.</summary>
    public bool IsPurgedBy(in Slot held, long fileMs) =>
        held.IsLive
        && held.StampMs <= fileMs
        && fileMs >= table.State.ForgottenMs
        && !(History.PatchesOf(table.Kind, held.Id) is [.., var newest] && newest.StampMs > fileMs);

    /// <summary>The time to give a row from a file that has none: it ties with what is held, so its birth decides.</summary>
    public long TimeForUndated(in Slot row, bool fileHasRecord)
    {
        // A delete wins that tie, unless the same file has a record for the number.
        table.TryGet(row.Number, out var held);
        bool removesOther = !fileHasRecord && held.IsLive && held.Id != row.Id;
        return Math.Max(
            Math.Max(row.BornSeconds * 1000L, held.StampMs + (removesOther ? 1 : 0)),
            Math.Max(table.State.Coverage.At(row.Number), table.State.ForgottenMs)
        );
    }

    /// <summary>A file's time that the clock has not reached orders it among files, but holds back nothing from the NPAC.</summary>
    private bool IsFromFutureFile(long timeMs) =>
        !table.Edit.IsBulk && timeMs <= table.State.FutureFileMs && timeMs > table.Edit.Now.ToUnixTimeMilliseconds();

    private long CoveredMs(long number) =>
        table.State.Coverage.At(number) is var timeMs && !IsFromFutureFile(timeMs) ? timeMs : 0;

    /// <summary>Dates what such a file says of a record back, to before a change to it.</summary>
    private void DiscountFutureFile(RecordKey key, long stampMs)
    {
        if (
            IsFromFutureFile(table.State.FutureFileMs)
            && (
                key.Number is { } number
                    ? table.TryGet(number, out var held)
                    : table.TryGetById(key.Id.GetValueOrDefault(), out held)
            )
            && held.StampMs > stampMs
            && IsFromFutureFile(held.StampMs)
        )
        {
            table.Set(held with { StampMs = Math.Min(held.BornSeconds * 1000L, stampMs - 1) });
        }
    }

    /// <summary>Orders two different records of one number. A resend or a file may restate a time, but never a birth.</summary>
    private int Compare(in Slot change, in Slot held) =>
        change.BornSeconds != 0
        && held.BornSeconds != 0
        && change.BornSeconds != held.BornSeconds
        && !IsFromFutureFile(held.BornSeconds * 1000L)
            ? change.BornSeconds.CompareTo(held.BornSeconds)
            : change.StampMs.CompareTo(held.StampMs);

    /// <summary>An NPA-NXX's new date may come as a delete and a create with the same id and the same time.</summary>
    private bool IsRecreated(in Slot record, in Slot held) =>
        table.Kind == RecordKind.NpaNxx
        && held.Id == record.Id
        && held.StampMs == record.StampMs
        && !held.IsLive
        && !held.Details.IsEmpty
        && !held.Details.Span.SequenceEqual(record.Details.Span);

    /// <summary>An id is in use once at a time, so an older record with it at another number is gone.</summary>
    private ChangeOutcome PutMoving(Slot record, bool isAuthoritative)
    {
        bool elsewhere = table.TryGetById(record.Id, out var other) && other.Number != record.Number;
        var outcome = Put(record, isAuthoritative);
        if (elsewhere && outcome == ChangeOutcome.Applied && other.StampMs < record.StampMs)
        {
            table.Remove(other.Number);
        }

        return outcome;
    }

    private ChangeOutcome Delete(RecordKey key, DeleteChange change, long stampMs)
    {
        uint born = change.ActivationTime is { } time ? NpacTime.Seconds(time) : 0;
        if (key.Number is { } number)
        {
            int id = key.Id ?? (table.TryGet(number, out var held) ? held.Id : 0);
            return Delete(Slot.Deleted(number, id, born, stampMs, change.Reason));
        }

        int only = key.Id.GetValueOrDefault();
        var end = History.EndOf(table.Kind, only);
        if ((table.TryGetById(only, out var found) ? found.Number : end?.Number ?? -1) is >= 0 and var known)
        {
            return Delete(Slot.Deleted(known, only, born, stampMs, change.Reason));
        }

        if (!(end?.StampMs >= stampMs))
        {
            table.Edit.Remember(new(table.Kind, only, stampMs, change.Reason));
        }

        return ChangeOutcome.Unchanged;
    }

    private ChangeOutcome Modify(RecordKey key, RecordPatch patch, long stampMs)
    {
        bool taken = key.Number is { } number
            ? table.TryGet(number, out var held)
            : table.TryGetById(key.Id.GetValueOrDefault(), out held);
        if ((taken && stampMs < held.StampMs) || (key.Number is { } named && stampMs < CoveredMs(named)))
        {
            return ChangeOutcome.Stale;
        }

        if (!held.IsLive || held.Id != (key.Id ?? held.Id))
        {
            return History.EndOf(table.Kind, key.Id ?? held.Id)?.StampMs >= stampMs
                ? ChangeOutcome.Stale
                : ChangeOutcome.NeedsRecord;
        }

        if (stampMs < table.State.ForgottenMs)
        {
            return ChangeOutcome.NeedsRecord;
        }

        var entry = new HistoryEntry(table.Kind, held.Id, stampMs, DownloadReason.Modified) { Patch = patch };
        if (!History.PatchesOf(table.Kind, held.Id).Contains(entry))
        {
            table.Edit.Remember(entry);
        }

        return Store(WithNewerPatches(held), held);
    }

    private Slot WithLaterMigrations(Slot slot)
    {
        var (migrations, routings) = (table.Edit.State.Migrations, table.Edit.Routings);
        if (
            slot.StampMs <= migrations.NewestMs
            && routings[slot.Routing] is var routing
            && migrations.ProviderOf(table.Kind, slot.Number, routing, slot.StampMs, table.Edit.State.Splits) is var spid
            && spid != routing.Spid
        )
        {
            slot.Routing = routings.Intern(routing with { Spid = spid });
        }

        return slot;
    }

    /// <summary>Each attribute takes its newest value, so a modify that overtook an older change is not undone by it.</summary>
    private Slot WithNewerPatches(Slot slot)
    {
        foreach (var entry in History.PatchesOf(table.Kind, slot.Id))
        {
            if (entry.StampMs >= slot.StampMs)
            {
                var record = table.ToRecord(slot);
                var patched = entry.Patch!.ApplyTo(record);
                slot =
                    patched == record with { DownloadReason = patched.DownloadReason } && entry.StampMs == slot.StampMs
                        ? slot
                        : table.ToSlot(patched, slot.StampMs);
            }
        }

        return slot;
    }

    private ChangeOutcome Store(in Slot record, in Slot held)
    {
        bool same = table.HaveSameRecord(held, record);
        if (!same || held.StampMs != record.StampMs || held.Flags != record.Flags)
        {
            table.Set(record);
        }

        return same ? ChangeOutcome.Unchanged : ChangeOutcome.Applied;
    }

    private void RememberEnd(in Slot slot, long stampMs, DownloadReason reason) =>
        table.Edit.Remember(new(table.Kind, slot.Id, stampMs, reason) { Number = slot.Number });
}
