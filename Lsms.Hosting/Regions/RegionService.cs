using Microsoft.Extensions.Hosting;

namespace Lsms.Hosting.Regions;

/// <summary>Starts and stops the clients with the host. Each finishes and answers the downloads that it is storing.</summary>
internal sealed class RegionService(LsmsRegions regions) : IHostedService, IAsyncDisposable
{
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await Task.WhenAll(regions.Endpoints.Select(endpoint => endpoint.ListenAsync())).ConfigureAwait(false);
        await Task.WhenAll(regions.Clients.Select(client => client.StartAsync(cancellationToken))).ConfigureAwait(false);
    }

    // An NPAC that does not answer the release must not make the shutdown fail.
    public async Task StopAsync(CancellationToken cancellationToken) =>
        await Task.WhenAll(regions.Clients.Select(client => client.StopAsync(cancellationToken)))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(regions.Endpoints.Select(endpoint => endpoint.DisposeAsync().AsTask())).ConfigureAwait(false);
}
