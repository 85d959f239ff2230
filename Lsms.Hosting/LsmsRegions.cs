using Lsms.Hosting.Regions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Lsms.Hosting;

/// <summary>The clients of a hosted LSMS, one for each region.</summary>
public sealed class LsmsRegions
{
    internal LsmsRegions(IServiceProvider services)
    {
        var (options, telemetry) = (
            services.GetRequiredService<IOptions<LsmsOptions>>().Value,
            services.GetRequiredService<Telemetry>()
        );
        var store = telemetry.Measure(services.GetRequiredService<RoutingStore>());
        foreach (var region in options.Regions)
        {
            var client = region.ToClientOptions() with
            {
                LogPhoneNumbers = options.LogPhoneNumbers,
                TimeProvider = services.GetRequiredService<TimeProvider>(),
                LoggerFactory = services.GetRequiredService<ILoggerFactory>(),
            };
            Endpoints.AddRange(region.Xml is { } xml ? [new XmlTransport(xml, client)] : []);
            var transport = region.Transport?.Invoke(services)
                ?? (region.Cmip is { } cmip ? new CmipTransport(cmip, client) : Endpoints[^1]);
            Clients = [.. Clients, new LsmsClient(transport, store, client)];
        }

        telemetry.Observe(Clients);
    }

    /// <summary>The clients, in the order of their configuration.</summary>
    public IReadOnlyList<LsmsClient> Clients { get; } = [];

    internal List<XmlTransport> Endpoints { get; } = [];

    /// <summary>Finds a region's client; null if the region is not followed.</summary>
    public LsmsClient? Find(Region region) => Clients.FirstOrDefault(client => client.Region == region);
}
