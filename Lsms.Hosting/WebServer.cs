using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Lsms.Hosting;

/// <summary>A Kestrel of its own on one address. It reads no configuration or environment, so nothing else can open a port on it.</summary>
internal static class WebServer
{
    public static WebApplicationBuilder CreateBuilder(IPEndPoint address, long maxBodyBytes, Action<ListenOptions>? listen = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) = (
                    false,
                    maxBodyBytes,
                    4096
                );
                kestrel.Listen(address, options => listen?.Invoke(options));
            });
        return builder;
    }

    public static IPEndPoint AddressOf(WebApplication app) => IPEndPoint.Parse(app.Urls.First().Split("//")[1]);

    public static async ValueTask StopAsync(WebApplication? app)
    {
        await (app?.StopAsync() ?? Task.CompletedTask).ConfigureAwait(false);
        await (app?.DisposeAsync().AsTask() ?? Task.CompletedTask).ConfigureAwait(false);
    }

    /// <summary>The host around it decides when the process ends.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
