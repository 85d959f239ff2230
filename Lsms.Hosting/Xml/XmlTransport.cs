using System.Net;
using Lsms.Client.Messages;
using Lsms.Client.Xml;
using Lsms.Hosting.Xml;

namespace Lsms.Hosting;

/// <summary>The XML interface over HTTPS, with certificates both ways. It listens for the NPAC's POSTs from its first use.</summary>
/// <remarks>Its element names are provisional, and not those of a production NPAC.</remarks>
public sealed class XmlTransport : INpacTransport, IAsyncDisposable
{
    private readonly XmlTransportOptions _options;
    private readonly XmlEndpoint _endpoint;
    private readonly XmlPeer _npac;
    private volatile XmlChannel? _channel;

    /// <summary>Makes a transport for the SPID, region, clock and log of a client.</summary>
    /// <exception cref="ArgumentException">An option is not valid.</exception>
    /// <exception cref="IOException">The TLS files cannot be read.</exception>
    public XmlTransport(XmlTransportOptions options, LsmsClientOptions client)
    {
        client.Validate();
        _options = options.Fault() is { } fault ? throw new ArgumentException(fault) : options with { };
        _npac = new(Spid.Parse(client.Spid), _options.Key, TakeAsync);
        _endpoint = new(
            _options,
            client.Region,
            isNpac: false,
            [_npac],
            client.TimeProvider,
            client.LoggerFactory.CreateLogger<XmlTransport>()
        );
    }

    /// <inheritdoc/>
    public NpacInterface NpacInterface => NpacInterface.Xml;

    /// <inheritdoc/>
    public bool HasBackup => _options.Backup is not null;

    internal XmlEndpoint Endpoint => _endpoint;

    /// <summary>Starts listening now, so that an address in use shows at once.</summary>
    /// <returns>The address, with the port that was chosen if 0 was asked for.</returns>
    public Task<IPEndPoint> ListenAsync() => _endpoint.ListenAsync();

    /// <inheritdoc/>
    public async ValueTask<IMessageChannel> ConnectAsync(NpacHost host, CancellationToken cancellationToken)
    {
        await ListenAsync().ConfigureAwait(false);
        _channel?.End();
        return _channel = _endpoint.Open(_npac, new((host == NpacHost.Backup ? _options.Backup : null) ?? _options.Primary));
    }

    /// <summary>Stops listening.</summary>
    public ValueTask DisposeAsync()
    {
        _channel?.End();
        return _endpoint.DisposeAsync();
    }

    private async Task<NpacError?> TakeAsync(List<XmlBatch.Item> items, CancellationToken cancellationToken)
    {
        if (_channel is not { IsOpen: true } channel)
        {
            return new(NpacErrorCode.RetrySameHost);
        }

        await channel
            .TakeAsync(
                items.Select(item =>
                    item.Message is BindRequest bind ? new(new Heartbeat { InvokeId = bind.InvokeId }, null) : item
                ),
                cancellationToken
            )
            .ConfigureAwait(false);
        return null;
    }
}
