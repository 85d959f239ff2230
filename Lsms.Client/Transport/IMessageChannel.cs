using Lsms.Client.Messages;

namespace Lsms.Client;

/// <summary>
/// A two-way channel of messages, the same at the LSMS's end and the NPAC's. One send and one receive may be under way at a
/// time. Disposing it ends it for both.
/// </summary>
public interface IMessageChannel : IAsyncDisposable
{
    /// <summary>Sends a message, and waits while the peer is behind.</summary>
    /// <exception cref="IOException">The channel has ended.</exception>
    ValueTask SendAsync(Message message, CancellationToken cancellationToken);

    /// <summary>Waits for the next message; null once the channel has ended.</summary>
    ValueTask<Message?> ReceiveAsync(CancellationToken cancellationToken);
}
