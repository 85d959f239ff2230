using Lsms.Client.Associations;

namespace Lsms.Client;

/// <summary>Runs everything that one client does on one scheduler, a step at a time, and starts and stops it.</summary>
internal sealed class ClientRunner(ClientContext context, INpacTransport transport)
{
    private readonly SerialScheduler _scheduler = context.Options.Scheduler ?? new();
    private readonly Reconnector _reconnector = new(context, transport);
    private Action? _stop;
    private Task _running = Task.CompletedTask;

    public ClientContext Context => context;

    public bool IsCmip => transport.NpacInterface == NpacInterface.Cmip;

    public Session Session => _reconnector.Session is { Bound: not null } session ? session : throw NotAssociated();

    /// <summary>The association to send a request on.</summary>
    public Association Association => _reconnector.Session?.Bound ?? throw NotAssociated();

    public Task RunAsync(Func<Task> work) => _scheduler.RunAsync(work);

    public Task<T> RunAsync<T>(Func<Task<T>> work) => _scheduler.RunAsync(work);

    public async Task StartAsync()
    {
        if (_stop is null)
        {
            var cursors = context.ReadCursorsAsync();
            context.Status.Set(ClientState.Connecting);
            _running = RunUntilStoppedAsync();
            if (!(await cursors).ContainsKey(Store.DataType.SubscriptionVersions))
            {
                context.Logger.NoCursor(context.Options.Region);
            }
        }
    }

    public Task StopAsync()
    {
        _stop?.Invoke();
        return _running;
    }

    public void Rebind() => _reconnector.Session?.Rebind();

    /// <summary>Runs work in recovery mode, for which the client binds again.</summary>
    public Task RunInRecoveryModeAsync(Func<Association, Task> work, CancellationToken cancellationToken)
    {
        _ = Association;
        var done = _reconnector.Repairs.AddAsync(work, cancellationToken);
        Rebind();
        return done;
    }

    private NpacException NotAssociated() =>
        new(NpacErrorCode.LinkLost, "The client is not associated with the NPAC.", context.Status.Current.Error);

    private async Task RunUntilStoppedAsync()
    {
        using var stopping = new CancellationTokenSource();
        _stop = stopping.Cancel;
        await _reconnector.RunAsync(stopping.Token);
        _stop = null;
    }
}
