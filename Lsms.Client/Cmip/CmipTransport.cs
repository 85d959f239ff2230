using System.Net;
using System.Net.Sockets;
using Lsms.Client.Cmip;

namespace Lsms.Client;

/// <summary>The CMIP interface over RFC 1006. It neither encrypts nor signs the payload, so it belongs on a private link.</summary>
/// <remarks>The layers up to CMIP follow the public standards. The payloads are provisional, and not those of a production NPAC.</remarks>
public sealed class CmipTransport : INpacTransport
{
    private readonly CmipTransportOptions _options;
    private readonly CmipIdentity _identity;

    /// <summary>Makes a transport for the SPID, region and clock of a client.</summary>
    /// <exception cref="ArgumentException">An option is not valid.</exception>
    /// <exception cref="IOException">There is no private key that can sign.</exception>
    public CmipTransport(CmipTransportOptions options, LsmsClientOptions client)
    {
        client.Validate();
        _options = options.Fault() is { } fault ? throw new ArgumentException(fault) : options with { };
        _identity = new(
            client.Region,
            Spid.Parse(client.Spid),
            _options.PrivateKeys,
            _ => _options.NpacKeys,
            client.TimeProvider
        );

        // A key that cannot sign would otherwise show only later, as a lost link.
        _identity.OwnKeys.Sign([]);
    }

    /// <inheritdoc/>
    public NpacInterface NpacInterface => NpacInterface.Cmip;

    /// <inheritdoc/>
    public bool HasBackup => _options.Backup is not null;

    /// <inheritdoc/>
    public async ValueTask<IMessageChannel> ConnectAsync(NpacHost host, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket
                .ConnectAsync(
                    AddressOf((host == NpacHost.Backup ? _options.Backup : null) ?? _options.Primary)!,
                    cancellationToken
                )
                .ConfigureAwait(false);
            var connection = new OsiConnection(new NetworkStream(socket, ownsSocket: true), _identity.Clock);
            await connection.Transport.ConnectAsync(cancellationToken).ConfigureAwait(false);
            socket = null;
            return new CmipChannel(connection, _identity);
        }
        catch (Exception e) when (e is SocketException or InvalidDataException)
        {
            throw new IOException(e.Message, e);
        }
        finally
        {
            socket?.Dispose();
        }
    }

    internal static DnsEndPoint? AddressOf(string text) =>
        Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out var uri) && uri is { Port: > 0, PathAndQuery: "/" }
            ? new(uri.IdnHost, uri.Port)
            : null;
}
