using Lsms.Client.Messages;
using Lsms.Client.Xml;

namespace Lsms.Hosting.Xml;

/// <summary>The NPAC's end of one LSMS's XML link. XML has no associations, so this opens sessions for the core as they are needed.</summary>
internal sealed class XmlNpacLink
{
    private readonly Region _region;
    private readonly Func<IMessageChannel, Task> _serve;
    private readonly Lock _lock = new();
    private XmlChannel? _channel;

    public XmlNpacLink(Spid spid, string key, Region region, Func<IMessageChannel, Task> serve) =>
        (Peer, _region, _serve) = (new(spid, key, TakeAsync), region, serve);

    public XmlPeer Peer { get; }

    /// <summary>Opens a channel to the LSMS.</summary>
    public Func<XmlChannel>? Connect { get; set; }

    /// <summary>Keeps a session open, so that the NPAC goes on trying an LSMS that is down.</summary>
    public async Task KeepOpenAsync(TimeProvider clock, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            await Open(null).Channel.Completion.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(TimeSpan.FromSeconds(1), clock, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _channel?.End();
    }

    private (XmlChannel Channel, Task<NpacError?> Accepted) Open(BindRequest? asked)
    {
        lock (_lock)
        {
            if (asked is null && _channel is { IsOpen: true })
            {
                return (_channel, Task.FromResult<NpacError?>(null));
            }

            _channel?.End();
            _channel = Connect!();
            var accepted = _channel.AcceptAsync(
                new(Peer.Spid, _region, RecoveryMode: false) { InvokeId = asked?.InvokeId ?? int.MinValue },
                answerOnWire: asked is not null
            );
            _ = _serve(_channel);
            return (_channel, accepted);
        }
    }

    private async Task<NpacError?> TakeAsync(List<XmlBatch.Item> items, CancellationToken cancellationToken)
    {
        var (channel, accepted) = Open(items.Select(item => item.Message).OfType<BindRequest>().FirstOrDefault());
        var error = await accepted.WaitAsync(cancellationToken).ConfigureAwait(false);
        await channel
            .TakeAsync(error is null ? items.Where(item => item.Message is not BindRequest) : [], cancellationToken)
            .ConfigureAwait(false);
        return error;
    }
}
