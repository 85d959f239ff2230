using System.Diagnostics.CodeAnalysis;
using Lsms.Client.Downloads;
using Lsms.Client.Messages;
using Lsms.Client.Recovery;
using Lsms.Store;

namespace Lsms.Client.Associations;

/// <summary>The life of one association: connect, bind, recover, follow the downloads, end.</summary>
[SuppressMessage("Design", "CA1001", Justification = "RunAsync disposes what it runs on.")]
internal sealed class Session(ClientContext context, INpacTransport transport, RepairQueue repairs)
{
    private readonly TaskCompletionSource<bool> _woken = new();
    private Association? _association;
    private Task _recovering = Task.CompletedTask;
    private bool _releasing;

    public bool WasBound { get; private set; }

    public bool WasReady { get; private set; }

    /// <summary>The association, while requests can be sent on it.</summary>
    public Association? Bound => WasBound && !_releasing && _association?.CloseReason is null ? _association : null;

    /// <summary>Asks for a release and a new bind, once recovery is over.</summary>
    public void Rebind() => _woken.TrySetResult(true);

    /// <summary>Begins a suspend-mode recovery. It returns, too, if the link is lost and the next session is to finish it.</summary>
    public async Task RecoverSuspendedAsync(DateTimeOffset? from)
    {
        var running = RunSuspendedAsync(_association!, from);
        _recovering = running;
        if (await running is { } refusal)
        {
            throw refusal;
        }
    }

    /// <summary>Returns after a release, and throws the reason for any other end.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        await using var association = _association = new Association(await ConnectAsync(stopping), context);
        var downloads = new DownloadProcessor(association, context, transport.NpacInterface);
        var workers = new List<Task>();
        try
        {
            await context.WatchCursorsAsync();
            await association.RequestAsync<Reply>(
                new BindRequest(
                    context.Spid,
                    context.Options.Region,
                    RecoveryMode: transport.NpacInterface == NpacInterface.Cmip
                ),
                stopping
            );
            WasBound = true;
            context.Logger.Bound(context.Options.Region, context.Status.Current.Host);
            context.Status.Set(ClientState.Recovering);
            workers.Add(GuardAsync(downloads.RunAsync()));
            workers.Add(GuardAsync(HeartbeatSender.RunAsync(association, context)));
            _recovering = GuardAsync(RecoverAsync(association, downloads));

            using var onStop = stopping.Register(() => _woken.TrySetResult(true));
            using var onClose = association.Closed.Register(() => _woken.TrySetResult(false));
            using var onLoad = context.CursorsSetBack.Register(Rebind);
            await _woken.Task;
            if (context.CursorsSetBack.IsCancellationRequested)
            {
                context.Status.Set(ClientState.Recovering);
            }

            if (!stopping.IsCancellationRequested)
            {
                await _recovering;
            }

            await ReleaseAsync(association, downloads, workers[0]);
        }
        finally
        {
            // A change that the store is committing ends before the next session reads the cursors.
            association.Close(new NpacException(NpacErrorCode.LinkLost, "The association was released."));
            foreach (var worker in workers.Append(_recovering))
            {
                await worker;
            }
        }

        async Task GuardAsync(Task work)
        {
            try
            {
                await work;
            }
            catch (Exception e)
            {
                association.Abort(e);
            }
        }
    }

    private async Task<IMessageChannel> ConnectAsync(CancellationToken stopping)
    {
        using var timeout = new CancellationTokenSource(context.Options.RequestTimeout, context.Options.TimeProvider);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, stopping);
        try
        {
            return await transport.ConnectAsync(context.Status.Current.Host, either.Token);
        }
        catch (Exception e) when (e is not NpacException && !stopping.IsCancellationRequested)
        {
            throw new NpacException(
                timeout.IsCancellationRequested ? NpacErrorCode.Timeout : NpacErrorCode.LinkLost,
                $"Cannot reach the NPAC: {e.Message}",
                e
            );
        }
    }

    private async Task RecoverAsync(Association association, DownloadProcessor downloads)
    {
        var gap =
            transport.NpacInterface == NpacInterface.Cmip
                ? await new CmipRecovery(association, context).RunAsync(repairs)
                : await new XmlRecovery(association, context).RunAsync();
        downloads.MovesCursors = WasReady = true;
        Conclude(association, gap);
    }

    private async Task<NpacException?> RunSuspendedAsync(Association association, DateTimeOffset? from)
    {
        var before = context.Status.Current;
        context.Status.Set(ClientState.Recovering);
        try
        {
            await new SuspendModeRecovery(association, context).BeginAsync(from);
            Conclude(association, null);
            return null;
        }
        catch (NpacException e) when (!e.EndsAssociation && !e.Error.IsTransient)
        {
            bool begun = (await context.ReadCursorsAsync()).Values.Any(cursor => cursor.Gap >= CursorGap.Suspended);
            Conclude(association, begun ? e : before.Error as NpacException);
            return e;
        }
        catch (Exception e)
        {
            // The next session goes on from the cursors.
            association.Abort(e);
            return e is NpacException ? null : new(NpacErrorCode.ProcessingFailure, "The store failed.", e);
        }
    }

    private void Conclude(Association association, NpacException? gap)
    {
        if (association.CloseReason is null && !context.CursorsSetBack.IsCancellationRequested)
        {
            context.Status.Set(gap is null ? ClientState.Current : ClientState.Incomplete, gap);
        }

        if (gap is not null)
        {
            context.Logger.Incomplete(context.Options.Region, gap.Message);
            _ = RetryLaterAsync(association);
        }
    }

    private async Task RetryLaterAsync(Association association)
    {
        await Task.Delay(context.Options.OperatorRetryDelay, context.Options.TimeProvider, association.Closed)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (context.Status.Current.State == ClientState.Incomplete)
        {
            Rebind();
        }
    }

    private async Task ReleaseAsync(Association association, DownloadProcessor downloads, Task processing)
    {
        // What is being stored is still answered. What was not begun, the NPAC knows to be missed.
        _releasing = true;
        downloads.Stop();
        await processing;
        if (association.CloseReason is { } reason)
        {
            throw reason;
        }

        await association.ExchangeAsync(new ReleaseRequest());
    }
}
