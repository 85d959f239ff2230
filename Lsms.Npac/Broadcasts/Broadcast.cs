using Lsms.Npac.Accounts;
using Lsms.Npac.State;

namespace Lsms.Npac.Broadcasts;

/// <summary>One change, or range of changes, on its way to every LSMS. It keeps the status and failed list of its records.</summary>
internal sealed class Broadcast
{
    private readonly NpacState _npac;
    private readonly Entry[] _reporters;
    private readonly List<Delivery> _deliveries = [];
    private readonly Action? _undo;
    private bool _anySuccess;
    private bool _finished;

    private Broadcast(NpacState npac, IReadOnlyList<Entry> entries, Action? undo)
    {
        (_npac, _undo, Time) = (npac, undo, npac.Clock.Tick());
        _reporters = [.. entries.Where(entry => entry.Record is RoutingRecord).Select(entry => entry.Reporter)];
    }

    public DateTimeOffset Time { get; }

    /// <summary>Broadcasts records as they now stand: whole, or as deletes. <paramref name="undo"/> runs if every LSMS fails.</summary>
    public static void Send(NpacState npac, IReadOnlyList<Entry> entries, Action? undo = null) =>
        new Broadcast(npac, entries, undo).Start(entries, npac.Accounts, isNew: true, (view, mine, _) =>
            [new Download(view.Live(mine))]
        );

    /// <summary>Stores new values, and broadcasts the attributes that changed.</summary>
    public static void Modify(NpacState npac, IReadOnlyList<(Entry Entry, NpacRecord After)> changes)
    {
        var before = changes.ToDictionary(change => change.Entry, change => change.Entry.Record);
        foreach (var (entry, after) in changes)
        {
            entry.Record = after with { DownloadReason = DownloadReason.Modified };
        }

        Entry[] entries = [.. changes.Select(change => change.Entry)];
        new Broadcast(npac, entries, null).Start(entries, npac.Accounts, isNew: false, (view, mine, time) =>
            view.Modified(mine, before, time)
        );
    }

    /// <summary>Sends records as they now stand to the LSMSs on their failed list.</summary>
    public static void Resend(NpacState npac, IReadOnlyList<Entry> entries)
    {
        var failed = npac.Accounts.FindAll(account =>
            entries.Any(entry => entry.Reporter.FailedProviders.Contains(account.Spid))
        );
        new Broadcast(npac, entries, null).Start(entries, failed, entries[0].Reporter.IsNew, (view, mine, _) =>
            [new Download(view.Live(mine))]
        );
    }

    /// <summary>Sends a notification or a migration, which has no failed list.</summary>
    public static void Announce(NpacState npac, Message message)
    {
        npac.Announcements.Add(message);
        foreach (
            var account in npac.Accounts.Where(account => account.Profile.DownloadsNetworkData && account.View.Wants(message))
        )
        {
            account.Outbox.Add(new(message, [], message.SentAt, null));
        }
    }

    /// <summary>Takes an LSMS's answer. A success after the last retry still takes it off the failed list.</summary>
    public void Resolve(Delivery delivery, bool success)
    {
        delivery.Succeeded = success;
        _anySuccess |= success;
        foreach (var reporter in success ? delivery.Entries.Select(entry => entry.Reporter) : [])
        {
            reporter.IsConfirmed = true;
        }

        if (_deliveries.TrueForAll(other => other.Succeeded is not null))
        {
            Finish();
        }
    }

    private void Start(
        IReadOnlyList<Entry> entries,
        List<Account> accounts,
        bool isNew,
        Func<LsmsView, Entry[], DateTimeOffset, Message[]> compose
    )
    {
        _anySuccess = _npac.Tunables.AssumesOtherLsms;
        foreach (var entry in entries)
        {
            entry.ActivityTime = entry.Reporter.ActivityTime = Time;
        }

        foreach (var reporter in _reporters)
        {
            reporter.OpenBroadcasts++;
            reporter.IsNew = isNew && reporter.Phase != Phase.Deleted;
            reporter.IsConfirmed = _anySuccess || accounts != _npac.Accounts;
        }

        foreach (var account in accounts)
        {
            Entry[] mine = [.. entries.Where(entry => account.View.Downloads(entry.Key.Kind) && account.View.Sees(entry))];
            foreach (var message in mine.Length == 0 ? [] : compose(account.View, mine, Time))
            {
                _deliveries.Add(new(message, mine, Time, this) { Account = account });
            }
        }

        if (_deliveries.Count == 0)
        {
            _anySuccess = true;
            Array.ForEach(_reporters, reporter => reporter.IsConfirmed = true);
            Finish();
            return;
        }

        // A moment later than the last retry's own wait, so that the retries come first.
        _npac.Clock.After(
            (_npac.Tunables.RetryInterval * (_npac.Tunables.BroadcastRetries + 1)) + TimeSpan.FromMilliseconds(1),
            Finish
        );
        _deliveries.ForEach(delivery => delivery.Account!.Outbox.Add(delivery));
    }

    private void Finish()
    {
        if (_finished)
        {
            return;
        }

        _finished = true;
        Array.ForEach(_reporters, reporter => reporter.OpenBroadcasts--);
        bool undone =
            !_anySuccess && _undo is not null && Array.TrueForAll(_reporters, reporter => reporter.ActivityTime == Time);
        foreach (var delivery in _deliveries.Where(delivery => delivery.Succeeded != true))
        {
            var account = delivery.Account!;
            foreach (
                var reporter in delivery.Unconfirmed.Where(entry => entry.Record is RoutingRecord).Select(entry => entry.Reporter)
            )
            {
                reporter.FailedProviders.AddRange(reporter.FailedProviders.Contains(account.Spid) ? [] : [account.Spid]);
            }

            account.Outbox.GiveUp(delivery, undone);
        }

        if (undone)
        {
            _undo!();
        }
    }
}
