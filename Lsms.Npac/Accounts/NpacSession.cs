using System.Threading.Channels;
using Lsms.Npac.Services;
using Lsms.Npac.State;

namespace Lsms.Npac.Accounts;

/// <summary>The NPAC's end of one channel: the bind, heartbeats, and the end of the association.</summary>
internal sealed class NpacSession(NpacState npac, IMessageChannel channel, NpacHost site)
{
    // The tunables bound what is put here: a window of downloads, and one answer for each request.
    private readonly Channel<Message> _outgoing = Channel.CreateUnbounded<Message>();
    private Account? _account;
    private DateTimeOffset _lastHeard;
    private bool _heartbeatUnanswered;
    private bool _ended;

    public bool IsRecovering { get; set; }

    /// <summary>What recovery by time or range has sent, which counts as confirmed once recovery is complete.</summary>
    public List<(Entry Entry, DateTimeOffset AsOf)> Recovered { get; } = [];

    public static async Task Start(NpacState npac, IMessageChannel channel, NpacHost site) =>
        await await Task.Factory.StartNew(
            new NpacSession(npac, channel, site).RunAsync,
            CancellationToken.None,
            TaskCreationOptions.DenyChildAttach,
            npac.Options.Scheduler
        );

    public void Send(Message message) =>
        _outgoing.Writer.TryWrite(message.SentAt == default ? message with { SentAt = npac.Clock.Now() } : message);

    /// <summary>Ends the association; without a reason, the LSMS only sees the link go.</summary>
    public void Abort(NpacError? reason)
    {
        if (reason is not null)
        {
            Send(new Abort(reason));
        }

        _ended = true;
        _outgoing.Writer.TryComplete();
        if (_account?.Session == this)
        {
            _account.Session = null;
            _account.Outbox.AssociationEnded();
        }
    }

    private async Task RunAsync()
    {
        var writing = WriteAsync();
        try
        {
            while (await channel.ReceiveAsync(CancellationToken.None) is { } message)
            {
                npac.Run(() => Take(message));
            }
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException or NpacException)
        {
            // The link is gone.
        }
        finally
        {
            npac.Run(() => Abort(null));
            await writing;
        }
    }

    private async Task WriteAsync()
    {
        try
        {
            while (await _outgoing.Reader.WaitToReadAsync())
            {
                while (_outgoing.Reader.TryRead(out var message))
                {
                    await channel.SendAsync(message, CancellationToken.None);
                }
            }
        }
        catch (Exception e) when (e is IOException or NpacException)
        {
            // The reader sees the end too, after what is still on its way.
        }
        finally
        {
            await channel.DisposeAsync();
        }
    }

    private void Take(Message message)
    {
        (_lastHeard, _heartbeatUnanswered) = (npac.Clock.Wall, false);
        switch (message)
        {
            case var _ when _ended:
                break;
            case BindRequest bind when _account is null:
                Bind(bind);
                break;
            case Client.Messages.Abort:
                Abort(null);
                break;
            case var _ when _account is null:
                Abort(new(NpacErrorCode.ProtocolError, "The first message must be a bind."));
                break;
            case Reply reply:
                _account.Outbox.Take(reply);
                break;
            case ReleaseRequest:
                Send(new Reply { InvokeId = message.InvokeId });
                Abort(null);
                break;
            default:
                new RequestRouter(_account, this).Answer(message);
                break;
        }
    }

    private void Bind(BindRequest bind)
    {
        var account = npac.Accounts.Find(account => account.Spid == bind.Spid);
        var error =
            site != npac.ActiveSite ? new(NpacErrorCode.TryOtherHost)
            : account is not { Profile.MayBind: true } || bind.Region != npac.Options.Region
                ? new(NpacErrorCode.AccessDenied, "This SPID may not bind to this region.")
            : RequestRouter.ScriptedFailure(account, bind);
        Send(new Reply { InvokeId = bind.InvokeId, Error = error });
        if (error is not null)
        {
            Abort(null);
            return;
        }

        account!.Session?.Abort(new(NpacErrorCode.NewBindReceived, "A newer bind with this SPID replaced the association."));
        (_account, account.Session, IsRecovering) = (account, this, bind.RecoveryMode && account.IsCmip);
        account.Outbox.Open();
        WatchSilence();
    }

    private void WatchSilence()
    {
        if (_ended)
        {
            return;
        }

        if (_heartbeatUnanswered)
        {
            Abort(new(NpacErrorCode.Timeout, "The LSMS did not answer a heartbeat."));
        }
        else if (npac.Clock.Wall >= _lastHeard + npac.Tunables.HeartbeatInterval)
        {
            _heartbeatUnanswered = true;
            Send(new Heartbeat { InvokeId = _account!.NextInvokeId() });
            npac.Clock.After(npac.Tunables.HeartbeatTimeout, WatchSilence);
        }
        else
        {
            npac.Clock.At(_lastHeard + npac.Tunables.HeartbeatInterval, WatchSilence);
        }
    }
}
