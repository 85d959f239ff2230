using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Lsms.Hosting.Regions;

/// <summary>Healthy while every region is current, degraded while one is recovering, and unhealthy while one is down or incomplete.</summary>
internal sealed class RegionHealthCheck(LsmsRegions regions) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var states = regions.Clients.ToDictionary(client => StoreJson.NameOf(client.Region), client => client.Status.State);
        var worst = states
            .Values.Select(state =>
                state switch
                {
                    ClientState.Current => HealthStatus.Healthy,
                    ClientState.Recovering => HealthStatus.Degraded,
                    _ => HealthStatus.Unhealthy,
                }
            )
            .Append(HealthStatus.Healthy)
            .Min();
        var data = states.ToDictionary(pair => pair.Key, object (pair) => StoreJson.NameOf(pair.Value));
        return Task.FromResult(
            new HealthCheckResult(worst, string.Join(", ", data.Select(pair => $"{pair.Key} is {pair.Value}")), data: data)
        );
    }
}
