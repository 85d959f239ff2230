using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Threading.Channels;
using Lsms.Client.Xml;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Lsms.Hosting.Xml;

/// <summary>One end of the XML interface, which is both an HTTPS server and an HTTPS client. It lets through only what passes every check.</summary>
internal sealed class XmlEndpoint : IAsyncDisposable
{
    private static readonly TimeSpan MaxSkew = TimeSpan.FromMinutes(5);

    private readonly Region _region;
    private readonly bool _isNpac;
    private readonly Dictionary<Spid, XmlPeer> _peers;
    private readonly TimeProvider _clock;
    private readonly ILogger _logger;
    private readonly TlsFiles _tls;
    private readonly IPEndPoint _address;
    private readonly ConcurrentDictionary<Spid, HttpClient> _clients = [];
    private readonly Lock _lock = new();
    private Task<WebApplication>? _server;

    public XmlEndpoint(
        TlsOptions options,
        Region region,
        bool isNpac,
        IEnumerable<XmlPeer> peers,
        TimeProvider clock,
        ILogger logger
    )
    {
        (_region, _isNpac, _peers, _clock, _logger) = (region, isNpac, peers.ToDictionary(peer => peer.Spid), clock, logger);
        (_tls, _address) = (new(options, region, clock, logger), Addresses.Parse(options.Listen));
        if (
            _tls.Fault(
                _tls.Certificate,
                isNpac ? TlsFiles.NpacType : TlsFiles.LsmsType,
                isNpac ? null : _peers.Keys.Single(),
                checksChain: false
            ) is
            { } fault
        )
        {
            throw new IOException($"The peer would refuse this end, because of '{options.Certificate}'. {fault}");
        }
    }

    /// <summary>Sees each body that this end sends, acknowledgements included.</summary>
    public Action<byte[]>? Tap { get; set; }

    private string PeerType => _isNpac ? TlsFiles.LsmsType : TlsFiles.NpacType;

    public async Task<IPEndPoint> ListenAsync()
    {
        Task<WebApplication> starting;
        lock (_lock)
        {
            starting = _server = _server is null or { IsFaulted: true } ? Task.Run(StartAsync) : _server;
        }

        return WebServer.AddressOf(await starting.ConfigureAwait(false));
    }

    public XmlChannel Open(XmlPeer peer, Uri url) =>
        new(
            new(
                _clients.GetOrAdd(peer.Spid, CreateClient),
                url,
                new(XmlNames.SchemaVersion, peer.Spid, peer.Key, _region, default),
                toLsms: _isNpac,
                _clock
            )
            {
                Tap = Tap,
            },
            _clock
        );

    public async ValueTask DisposeAsync()
    {
        _clients.Values.ToList().ForEach(client => client.Dispose());
        await ((Task?)_server ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await WebServer
            .StopAsync(
                Interlocked.Exchange(ref _server, null) is { IsCompletedSuccessfully: true } started ? started.Result : null
            )
            .ConfigureAwait(false);
    }

    private bool Trusts(X509Certificate? certificate, X509Chain? chain, Spid? spid, SslPolicyErrors errors)
    {
        string? fault = _tls.Fault(certificate as X509Certificate2, PeerType, spid, chain?.ChainPolicy.ExtraStore)
            ?? (errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) ? "Its certificate is for another host." : null);
        return fault is null || Refuse(NpacErrorCode.AccessDenied, fault) is null;
    }

    private static X509ChainPolicy Offline() =>
        new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck };

    private HttpClient CreateClient(Spid spid) =>
        new(
            new SocketsHttpHandler
            {
                // A new connection is what picks up a new certificate.
                PooledConnectionLifetime = TimeSpan.FromMinutes(5),
                ConnectTimeout = TimeSpan.FromSeconds(15),
                AllowAutoRedirect = false,
                UseProxy = false,
                SslOptions = new()
                {
                    AllowTlsResume = false,
                    CertificateChainPolicy = Offline(),
                    LocalCertificateSelectionCallback = (_, _, _, _, _) => _tls.Certificate,
                    RemoteCertificateValidationCallback = (_, certificate, chain, errors) =>
                        Trusts(certificate, chain, _isNpac ? spid : null, errors),
                },
            }
        )
        {
            Timeout = Timeout.InfiniteTimeSpan,
            MaxResponseContentBufferSize = 64 << 10,
        };

    private async Task<WebApplication> StartAsync()
    {
        var app = WebServer
            .CreateBuilder(_address, XmlBatch.MaxBytes, listen => listen.UseHttps(
                    new HttpsConnectionAdapterOptions
                    {
                        ServerCertificateSelector = (_, _) => _tls.Certificate,
                        ClientCertificateMode = ClientCertificateMode.RequireCertificate,
                        CheckCertificateRevocation = false,
                        ClientCertificateValidation = (certificate, chain, _) =>
                            Trusts(certificate, chain, null, SslPolicyErrors.None),
                        OnAuthenticate = (_, ssl) => (ssl.AllowTlsResume, ssl.CertificateChainPolicy) = (false, Offline()),
                    }
                ))
            .Build();
        app.Run(AnswerAsync);
        await app.StartAsync().ConfigureAwait(false);
        _logger.Listening("XML", WebServer.AddressOf(app));
        return app;
    }

    private async Task AnswerAsync(HttpContext context)
    {
        NpacError? error;
        try
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body, context.RequestAborted).ConfigureAwait(false);
            body.Position = 0;
            error = await TakeAsync(XmlBatch.Read(body), context).ConfigureAwait(false);
        }
        catch (BadHttpRequestException e) when (e.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            // Only an HTTP error stops a peer that has asked before it sends the body.
            context.Response.StatusCode = e.StatusCode;
            error = Refuse(NpacErrorCode.ResultsTooLarge, $"A POST holds at most {XmlBatch.MaxBytes} bytes.");
        }
        catch (FormatException e)
        {
            error = Refuse(NpacErrorCode.Failed, e.Message);
        }
        catch (ChannelClosedException)
        {
            error = new(NpacErrorCode.RetrySameHost);
        }

        byte[] ack = XmlBatch.WriteAck(error);
        Tap?.Invoke(ack);
        (context.Response.ContentType, context.Response.ContentLength) = ("application/xml; charset=utf-8", ack.Length);
        await context.Response.Body.WriteAsync(ack, context.RequestAborted).ConfigureAwait(false);
    }

    private async Task<NpacError?> TakeAsync(XmlBatch batch, HttpContext context)
    {
        var head = batch.Head;
        string? fault =
            !_peers.TryGetValue(head.Spid, out var peer) ? $"The SPID {head.Spid} is not served here."
            : head.Region != _region || batch.IsToLsms == _isNpac ? "The batch is for another region or goes the other way."
            : _tls.Fault(context.Connection.ClientCertificate, PeerType, _isNpac ? head.Spid : null, checksChain: false)
                ?? (
                    !CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(head.Key), Encoding.UTF8.GetBytes(peer.Key))
                        ? "The key does not match."
                    : (head.Departure - _clock.GetUtcNow()).Duration() > MaxSkew
                        ? "The departure time is more than 5 minutes off."
                    : null
                );
        if (fault is not null)
        {
            return Refuse(NpacErrorCode.AccessDenied, fault);
        }

        batch
            .Items.FindAll(item => item.Error is not null)
            .ForEach(item => _logger.MessageRefused(_region, item.Error?.Error?.Text));
        return await peer!.Take(batch.Items, context.RequestAborted).ConfigureAwait(false);
    }

    private NpacError Refuse(NpacErrorCode code, string reason)
    {
        _logger.PeerRefused(_region, reason);
        return new(code, reason);
    }
}
