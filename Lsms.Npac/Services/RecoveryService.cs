using Lsms.Npac.Accounts;
using Lsms.Npac.Broadcasts;
using Lsms.Npac.State;

namespace Lsms.Npac.Services;

/// <summary>Answers the actions of recovery mode: SWIM, time and number ranges, and recovery complete.</summary>
internal sealed class RecoveryService(Account account, NpacSession session, Action<Reply> reply)
{
    private readonly NpacState _npac = account.Npac;

    public void Answer(Message request)
    {
        Refusal.Unless(session.IsRecovering, Refusal.WrongMode, "The association is not in recovery mode.");
        switch (request)
        {
            case SwimRequest swim:
                AnswerSwim(swim);
                break;
            case SwimResults results:
                var list = account.Swim(results.DataType);
                list.Acknowledge(results.ActionId, account.Outbox);
                reply(new SwimResultsReply { StopTime = list.StopTime });
                list.StopTime = null;
                break;
            case RangeRequest range:
                AnswerRange(range);
                break;
            default:
                session.Recovered.ForEach(sent => account.Outbox.Confirm(sent.Entry, sent.AsOf));
                session.Recovered.Clear();
                session.IsRecovering = false;
                reply(new Reply());
                account.Outbox.Open();
                break;
        }
    }

    private void AnswerSwim(SwimRequest request)
    {
        Refusal.Unless(account.Profile.Swim, Refusal.WrongMode, "This LSMS has no SWIM list.");
        var list = account.Swim(request.DataType);
        if (request.ActionId is { } echoed)
        {
            list.Acknowledge(echoed, account.Outbox);
        }

        if ((list.Count == 0 && list.StopTime is null) || !Recovers(request.DataType))
        {
            reply(new RecoveryReply());
            return;
        }

        int actionId = account.NextInvokeId();
        int maximum =
            request.DataType == DataType.Notifications
                ? _npac.Tunables.MaxDownloadNotifications
                : _npac.Tunables.LinkedRepliesMaximum;
        var items = list.Offer(actionId, maximum, _npac.Clock.Now());
        Send(items, new RecoveryReply { ActionId = actionId, MoreData = items.Count < list.Count });
    }

    private void AnswerRange(RangeRequest request)
    {
        var tunables = _npac.Tunables;
        Refusal.Unless(
            !(request.Times?.End - request.Times?.Start > tunables.MaxDownloadDuration),
            Refusal.TimeRangeInvalid,
            "The time range is too long."
        );
        var entries = DataTypes
            .KindsOf(request.DataType)
            .Where(kind => Recovers(request.DataType) && kind == (request.Numbers?.Kind ?? kind))
            .SelectMany(kind =>
                _npac.Select(new(request.Numbers ?? RecordRange.All(kind)) { Times = request.Times, Spid = request.Spid })
            )
            .Where(account.View.Sees)
            .ToList();
        var announcements = _npac.Announcements.Where(message =>
            request.Times is { } times
            && _npac.IsWithin(message.SentAt, times)
            && LsmsView.TypeOf(message) == request.DataType
            && account.View.Wants(message)
            && (request.Numbers is not { } numbers || (message is Download download && numbers.Contains(download.Changes[0].Key)))
        );
        List<SwimList.Item> items =
        [
            .. entries
                .Where(entry => entry.Phase is Phase.InForce or Phase.Deleted)
                .Select(entry => new SwimList.Item(entry, null)),
            .. announcements.Select(message => new SwimList.Item(null, message)),
        ];
        int maximum =
            request.DataType == DataType.Notifications ? tunables.MaxDownloadNotifications : tunables.MaxDownloadRecords;
        Refusal.Unless(items.Count <= maximum, Refusal.CriteriaTooLarge, $"More than {maximum} records match.");
        session.Recovered.AddRange(entries.Select(entry => (entry, _npac.Clock.Now())));
        Send(items, new RecoveryReply());
    }

    private bool Recovers(DataType type) => type != DataType.Providers || account.Profile.ProviderRecovery;

    private void Send(List<SwimList.Item> items, RecoveryReply closing)
    {
        bool linked = account.Profile.LinkedReplies && items.Count > _npac.Tunables.BlockingFactor;
        foreach (var block in linked ? items.Chunk(_npac.Tunables.BlockingFactor) : [])
        {
            reply(Fill(closing with { IsLinked = true }, block));
        }

        reply(linked ? closing : Fill(closing, items));
    }

    private RecoveryReply Fill(RecoveryReply empty, IReadOnlyList<SwimList.Item> items) =>
        empty with
        {
            Changes =
            [
                .. items
                    .Select(item =>
                        item.Entry is { } entry ? account.View.Present(entry) : (item.Announcement as Download)?.Changes[0]
                    )
                    .OfType<Change>(),
            ],
            Notifications = [.. items.Select(item => item.Announcement).OfType<FirstPortNotification>()],
        };
}
