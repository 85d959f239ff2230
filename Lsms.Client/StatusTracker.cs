using Lsms.Store;

namespace Lsms.Client;

/// <summary>Holds a client's status, and tells those who listen or wait when it changes.</summary>
internal sealed class StatusTracker(TimeProvider clock, Action<ClientStatus, ClientStatus> changed)
{
    private volatile ClientStatus _current = new();
    private TaskCompletionSource _next = new();

    public ClientStatus Current => _current;

    public void Set(ClientState state, Exception? error = null) =>
        Announce(_current with { State = state, Error = error, Recovering = null, RecoveredThrough = null });

    public void SwitchHost() =>
        _current = _current with { Host = _current.Host == NpacHost.Primary ? NpacHost.Backup : NpacHost.Primary };

    public void NoteMessage() => _current = _current with { LastMessageAt = clock.GetUtcNow() };

    public void NoteDownloaded(int changes) =>
        _current = _current with { DownloadedChanges = _current.DownloadedChanges + changes };

    public void NoteRecovered(int changes) => _current = _current with { RecoveredChanges = _current.RecoveredChanges + changes };

    public void NoteRecovering(DataType type, DateTimeOffset? through = null)
    {
        if (_current.State == ClientState.Recovering)
        {
            Announce(_current with { Recovering = type, RecoveredThrough = through });
        }
    }

    public async Task WaitUntilAsync(Func<ClientStatus, bool> holds, CancellationToken cancellationToken)
    {
        while (!holds(_current))
        {
            await _next.Task.WaitAsync(cancellationToken);
        }
    }

    /// <summary>Waits until recovery has ended, whole or not. Throws if it will not without help.</summary>
    public async Task WaitUntilRecoveredAsync(CancellationToken cancellationToken)
    {
        await WaitUntilAsync(
            status =>
                status.State is not (ClientState.Connecting or ClientState.Recovering)
                || status.Error is NpacException { Error.Code: NpacErrorCode.AccessDenied },
            cancellationToken
        );
        if (_current.State is not (ClientState.Current or ClientState.Incomplete))
        {
            throw WhyNotCurrent();
        }
    }

    public async Task WaitUntilCurrentAsync(CancellationToken cancellationToken)
    {
        await WaitUntilRecoveredAsync(cancellationToken);
        if (_current.State != ClientState.Current)
        {
            throw WhyNotCurrent();
        }
    }

    private Exception WhyNotCurrent() =>
        _current.Error is NpacException known
            ? new NpacException(known.Error, known)
            : new InvalidOperationException("The client is not running.");

    private void Announce(ClientStatus status)
    {
        (var before, var waiters, _current, _next) = (_current, _next, status, new());
        changed(before, status);
        waiters.SetResult();
    }
}
