using Lsms.Client.Messages;
using Lsms.Store;

namespace Lsms.Client;

/// <summary>
/// Keeps a store current with one region's NPAC: it binds, recovers what was missed, applies downloads, answers audits,
/// and does it all again when the link drops. All members are thread-safe.
/// </summary>
public sealed class LsmsClient : IAsyncDisposable
{
    private readonly ClientRunner _runner;

    /// <summary>Makes a client. It owns neither the transport nor the store, and does nothing until it is started.</summary>
    /// <exception cref="ArgumentException">An option is not valid.</exception>
    public LsmsClient(INpacTransport transport, IRoutingStore store, LsmsClientOptions options)
    {
        ArgumentNullException.ThrowIfNull(transport);
        ArgumentNullException.ThrowIfNull(store);
        ArgumentNullException.ThrowIfNull(options);
        _runner = new(
            new(store, options, status => StatusChanged?.Invoke(this, status), first => FirstPort?.Invoke(this, first)),
            transport
        );
        Npac = new(_runner);
        Recovery = new(_runner);
    }

    /// <summary>Raised when the state or the recovery progress changes. Handlers run on the client's scheduler and must not block.</summary>
    public event EventHandler<ClientStatus>? StatusChanged;

    /// <summary>Raised, at least once, before a code's first port. Handlers run on the client's scheduler and must not block.</summary>
    public event EventHandler<FirstPortNotification>? FirstPort;

    /// <summary>The client's region.</summary>
    public Region Region => _runner.Context.Options.Region;

    /// <summary>The client's state now.</summary>
    public ClientStatus Status => _runner.Context.Status.Current;

    /// <summary>Queries and requests to the NPAC.</summary>
    public NpacRequests Npac { get; }

    /// <summary>The recoveries that an operator asks for. All others happen by themselves.</summary>
    public RecoveryRequests Recovery { get; }

    /// <summary>Starts the client in the background, and returns without waiting for the NPAC.</summary>
    public Task StartAsync(CancellationToken cancellationToken = default) =>
        cancellationToken.IsCancellationRequested ? Task.FromCanceled(cancellationToken) : _runner.RunAsync(_runner.StartAsync);

    /// <summary>Waits until the client is associated and has recovered everything.</summary>
    /// <exception cref="NpacException">That needs a person: access was denied, recovery is incomplete, or the client was replaced.</exception>
    /// <exception cref="InvalidOperationException">The client is stopped.</exception>
    public Task WaitUntilCurrentAsync(CancellationToken cancellationToken = default) =>
        _runner.RunAsync(() => _runner.Context.Status.WaitUntilCurrentAsync(cancellationToken));

    /// <summary>Finishes and answers the downloads being stored, and releases the association.</summary>
    /// <param name="cancellationToken">Ends the wait. The client still stops.</param>
    public Task StopAsync(CancellationToken cancellationToken = default) =>
        _runner.RunAsync(_runner.StopAsync).WaitAsync(cancellationToken);

    /// <summary>Stops the client.</summary>
    public ValueTask DisposeAsync() => new(StopAsync());
}
