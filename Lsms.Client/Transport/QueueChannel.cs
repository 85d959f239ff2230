using System.Threading.Channels;
using Lsms.Client.Messages;

namespace Lsms.Client;

/// <summary>One end of a pair of queues. After it ends, the other end still receives what was sent.</summary>
internal sealed class QueueChannel(Channel<Message> incoming, Channel<Message> outgoing) : IMessageChannel
{
    public async ValueTask SendAsync(Message message, CancellationToken cancellationToken)
    {
        while (!outgoing.Writer.TryWrite(message))
        {
            if (!await outgoing.Writer.WaitToWriteAsync(cancellationToken))
            {
                throw new IOException("The channel has ended.");
            }
        }
    }

    public async ValueTask<Message?> ReceiveAsync(CancellationToken cancellationToken)
    {
        Message? message;
        while (!incoming.Reader.TryRead(out message) && await incoming.Reader.WaitToReadAsync(cancellationToken))
        {
            // Until there is a message, or none will come.
        }

        return message;
    }

    public ValueTask DisposeAsync()
    {
        incoming.Writer.TryComplete();
        outgoing.Writer.TryComplete();
        return default;
    }
}
