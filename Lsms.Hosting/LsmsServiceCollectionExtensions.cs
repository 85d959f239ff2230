using Lsms.Hosting.Lookups;
using Lsms.Hosting.Regions;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Lsms.Hosting;

/// <summary>Adds an LSMS to a host.</summary>
public static class LsmsServiceCollectionExtensions
{
    /// <summary>Adds the store, <see cref="LsmsRegions"/>, the lookup servers, the health check <c>lsms</c> and the telemetry.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configuration">The section that holds the <see cref="LsmsOptions"/>. They are validated at start, and an unknown key is an error.</param>
    /// <param name="configure">Changes the options after they are read.</param>
    public static IServiceCollection AddLsms(
        this IServiceCollection services,
        IConfiguration configuration,
        Action<LsmsOptions>? configure = null
    )
    {
        services
            .AddOptions<LsmsOptions>()
            .Bind(configuration, binder => binder.ErrorOnUnknownConfiguration = true)
            .Configure(options => configure?.Invoke(options))
            .ValidateOnStart();
        services
            .AddSingleton<IValidateOptions<LsmsOptions>, OptionsValidator>()
            .AddMetrics()
            .TryAddSingleton(TimeProvider.System);
        services
            .AddSingleton<RecentWarnings>()
            .AddSingleton<ILoggerProvider>(provider => provider.GetRequiredService<RecentWarnings>());
        services.AddSingleton(OpenStore).AddSingleton<Telemetry>().AddSingleton<StatusReport>();
        services.AddSingleton(provider => new LsmsRegions(provider));
        services.AddHealthChecks().AddCheck<RegionHealthCheck>("lsms");

        // They stop in reverse, so lookups are answered until the last download is stored.
        return services.AddHostedService<LookupServers>().AddHostedService<RegionService>();
    }

    private static RoutingStore OpenStore(IServiceProvider provider)
    {
        var options = provider.GetRequiredService<IOptions<LsmsOptions>>().Value;
        return RoutingStore.Open(
            options.Store,
            new()
            {
                CreateIfMissing = options.CreateIfMissing,
                HistoryRetention = options.HistoryRetention,
                MaxHistoryEntries = options.MaxHistoryEntries,
                MaxFeedEntries = options.MaxFeedEntries,
                TimeProvider = provider.GetRequiredService<TimeProvider>(),
                LoggerFactory = provider.GetRequiredService<ILoggerFactory>(),
            }
        );
    }
}
