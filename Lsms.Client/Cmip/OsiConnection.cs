namespace Lsms.Client.Cmip;

/// <summary>The layers from RFC 1006 up to presentation, stacked. Both the sender and the receiver may send on it.</summary>
internal sealed class OsiConnection(Stream stream, TimeProvider clock) : IAsyncDisposable
{
    // Until a peer has shown who it is, it gets little memory.
    private const int MaxBindBytes = 16 << 10;

    private readonly PresentationLayer _presentation = new();
    private readonly SemaphoreSlim _sending = new(1);

    public TransportConnection Transport { get; } = new(new(stream, clock));

    public int CmipContext => _presentation.CmipContext;

    public async Task SendAsync(Primitive primitive, IEnumerable<byte[]> apdus, CancellationToken cancellationToken)
    {
        await _sending.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await Transport
                .SendAsync(
                    apdus.Select(apdu => SessionLayer.Wrap(primitive, _presentation.Wrap(primitive, apdu))),
                    cancellationToken
                )
                .ConfigureAwait(false);
        }
        catch (ObjectDisposedException e)
        {
            throw new IOException("The connection has ended.", e);
        }
        finally
        {
            _sending.Release();
        }
    }

    /// <summary>Gives the next unit and the values in it; null once the peer has disconnected.</summary>
    public async Task<(Primitive Primitive, BerValue[] Values)?> ReceiveAsync(
        bool isBound,
        bool isDue,
        CancellationToken cancellationToken
    ) =>
        await Transport
            .ReceiveAsync(isDue, isBound ? TransportConnection.MaxDataBytes : MaxBindBytes, cancellationToken)
            .ConfigureAwait(false)
            is { } bytes
        && SessionLayer.Unwrap(bytes) is var (primitive, data)
            ? (primitive, [.. _presentation.Unwrap(primitive, data)])
            : null;

    public ValueTask DisposeAsync() => Transport.DisposeAsync();
}
