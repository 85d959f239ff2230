using Lsms.Npac.Accounts;
using Lsms.Npac.State;

namespace Lsms.Npac.Broadcasts;

/// <summary>
/// The messages for one LSMS. On CMIP, what cannot be delivered is missed, and left to recovery. On XML it is kept and
/// repeated, so messages come twice and out of order.
/// </summary>
internal sealed class Outbox(Account account)
{
    private readonly Queue<Delivery> _waiting = [];
    private readonly SortedDictionary<int, Delivery> _unanswered = [];
    private readonly Dictionary<Entry, List<Delivery>> _missed = [];

    public int Count => _waiting.Count(delivery => !delivery.IsGivenUp) + _unanswered.Count;

    private NpacTunables Tunables => account.Npac.Tunables;

    private bool IsOpen => account.Session is { IsRecovering: false } && !account.IsSuspended;

    private bool NeverGivesUp => !account.IsCmip && account.Profile.RetriesUntilAnswered;

    public void Add(Delivery delivery)
    {
        if (account.IsCmip && account.Session is null)
        {
            Miss(delivery);
            return;
        }

        _waiting.Enqueue(delivery);
        SendWaiting();
    }

    /// <summary>Sends what was held back, after a bind, a recovery or suspend mode.</summary>
    public void Open()
    {
        foreach (var delivery in IsOpen ? _unanswered.Values.ToArray() : [])
        {
            Send(delivery);
        }

        SendWaiting();
    }

    public void AssociationEnded()
    {
        Delivery[] all = [.. _unanswered.Values, .. _waiting];
        _unanswered.Clear();
        _waiting.Clear();
        foreach (var delivery in all.Where(delivery => !delivery.IsGivenUp))
        {
            if (account.IsCmip || delivery.OnReply is not null)
            {
                Miss(delivery);
            }
            else if (delivery.Attempts > 0)
            {
                _unanswered[delivery.Message.InvokeId] = delivery;
            }
            else
            {
                _waiting.Enqueue(delivery);
            }
        }
    }

    public void Take(Reply reply)
    {
        if (!_unanswered.TryGetValue(reply.InvokeId, out var delivery))
        {
            return;
        }

        delivery.OnReply?.Invoke(reply);
        if (reply.IsLinked || (reply.Error is not null && MayRetry(delivery) && !delivery.IsModify && delivery.OnReply is null))
        {
            // A refused activation or disconnect is retried like an unanswered one. A refused modify is final.
            return;
        }

        _unanswered.Remove(reply.InvokeId);
        if (reply.Error is null)
        {
            Succeed(delivery);
        }
        else if (delivery.OnReply is null)
        {
            Miss(delivery);
            delivery.Broadcast?.Resolve(delivery, success: false);
        }

        SendWaiting();
    }

    /// <summary>Is told that a broadcast has ended without this LSMS.</summary>
    public void GiveUp(Delivery delivery, bool undone)
    {
        // What waits for the end of a recovery or of suspend mode is still delivered then.
        if (undone || (!account.IsCmip && !NeverGivesUp && !account.IsSuspended))
        {
            delivery.IsGivenUp = true;
            _unanswered.Remove(delivery.Message.InvokeId);
            SendWaiting();
        }
    }

    /// <summary>Is told that the LSMS has a record as it stood at some time, from recovery or by a clean audit.</summary>
    public void Confirm(Entry entry, DateTimeOffset asOf)
    {
        if (entry.ActivityTime > asOf)
        {
            return;
        }

        entry.Reporter.FailedProviders.Remove(account.Spid);
        foreach (var delivery in _missed.Remove(entry, out var missed) ? missed : [])
        {
            if (delivery.Unconfirmed.Remove(entry) && delivery.Unconfirmed.Count == 0)
            {
                delivery.Broadcast?.Resolve(delivery, success: true);
            }
        }
    }

    private bool MayRetry(Delivery delivery) =>
        delivery.Attempts <= Tunables.BroadcastRetries
        && (!account.IsCmip || delivery.Entries is [{ Record: RoutingRecord }, ..]);

    private void Succeed(Delivery delivery)
    {
        // A modify has only some attributes, so it makes up for no earlier failure.
        foreach (var entry in delivery.Entries.Where(entry => !delivery.IsModify || !_missed.ContainsKey(entry)))
        {
            Confirm(entry, delivery.Time);
        }

        delivery.Broadcast?.Resolve(delivery, success: true);
    }

    private void SendWaiting()
    {
        while (IsOpen && _unanswered.Count < Tunables.MaxUnansweredMessages && _waiting.TryDequeue(out var delivery))
        {
            if (!delivery.IsGivenUp)
            {
                // A retry keeps both.
                delivery.Message = delivery.Message with { InvokeId = account.NextInvokeId(), SentAt = delivery.Time };
                Send(_unanswered[delivery.Message.InvokeId] = delivery);
            }
        }
    }

    private void Send(Delivery delivery)
    {
        int attempt = ++delivery.Attempts;
        account.Session!.Send(delivery.Message);
        account.Npac.Clock.After(Tunables.RetryInterval, () =>
        {
            if (delivery.Attempts == attempt && _unanswered.ContainsKey(delivery.Message.InvokeId) && IsOpen)
            {
                Retry(delivery);
            }
        });
    }

    private void Retry(Delivery delivery)
    {
        if (delivery.OnReply is null && (NeverGivesUp || MayRetry(delivery)))
        {
            Send(delivery);
            return;
        }

        _unanswered.Remove(delivery.Message.InvokeId);
        Miss(delivery);
        delivery.Broadcast?.Resolve(delivery, success: false);
        SendWaiting();
    }

    private void Miss(Delivery delivery)
    {
        if (delivery.OnReply is not null)
        {
            delivery.OnReply(null);
            return;
        }

        foreach (var entry in delivery.Entries)
        {
            (_missed.TryGetValue(entry, out var missed) ? missed : _missed[entry] = []).Add(delivery);
        }

        if (account.IsCmip && account.Profile.Swim)
        {
            account.Swim(LsmsView.TypeOf(delivery.Message)).Add(delivery, Tunables.SwimMaximum);
        }
    }
}
