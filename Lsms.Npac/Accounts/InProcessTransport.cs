using System.Threading.Channels;
using Lsms.Npac.State;

namespace Lsms.Npac.Accounts;

/// <summary>Reaches an NPAC core through a pair of bounded queues.</summary>
internal sealed class InProcessTransport(NpacState npac, NpacInterface npacInterface) : INpacTransport
{
    private const int QueuedMessages = 256;

    public NpacInterface NpacInterface => npacInterface;

    public ValueTask<IMessageChannel> ConnectAsync(NpacHost host, CancellationToken cancellationToken)
    {
        if (npac.DeadSite == host)
        {
            throw new IOException($"The {host} site does not answer.");
        }

        var (toNpac, toLsms) = (Channel.CreateBounded<Message>(QueuedMessages), Channel.CreateBounded<Message>(QueuedMessages));
        _ = NpacSession.Start(npac, new QueueChannel(toNpac, toLsms), host);
        return new(new QueueChannel(toLsms, toNpac));
    }
}
