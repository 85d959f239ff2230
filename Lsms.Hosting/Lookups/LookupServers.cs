using System.Net;
using Lsms.Hosting.Regions;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Lsms.Hosting.Lookups;

/// <summary>Starts and stops the lookup servers that have an address.</summary>
internal sealed class LookupServers(
    IServiceProvider services,
    IOptions<LsmsOptions> settings,
    RoutingStore store,
    TimeProvider clock,
    ILogger<LookupServers> logger
) : IHostedService, IAsyncDisposable
{
    private readonly List<SocketServer> _sockets = [];
    private WebApplication? _http;

    /// <summary>Where each server listens, by protocol.</summary>
    public Dictionary<string, IPEndPoint> Listening { get; } = [];

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var (options, allowed) = (settings.Value.Lookups, new AllowList(settings.Value.Lookups.Allow));
        _ = services.GetRequiredService<StatusReport>();
        if (options.Http is { } address)
        {
            _http = HttpServer.Create(Addresses.Parse(address), services, options, allowed);
            await _http.StartAsync(cancellationToken).ConfigureAwait(false);
            Note("HTTP", WebServer.AddressOf(_http));
        }

        Listen("ENUM", options.Enum, new EnumResponder(store, options));
        Listen("SIP", options.Sip, new SipResponder(store, options));

        void Listen(string name, string? address, IResponder responder)
        {
            if (address is not null)
            {
                _sockets.Add(new(Addresses.Parse(address), responder, allowed.Allows, clock));
                Note(name, _sockets[^1].Address);
            }
        }

        void Note(string name, IPEndPoint address) => logger.Listening(name, Listening[name] = address);
    }

    public Task StopAsync(CancellationToken cancellationToken) => DisposeAsync().AsTask();

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_sockets.Select(server => server.DisposeAsync().AsTask())).ConfigureAwait(false);
        _sockets.Clear();
        await WebServer.StopAsync(Interlocked.Exchange(ref _http, null)).ConfigureAwait(false);
    }
}
