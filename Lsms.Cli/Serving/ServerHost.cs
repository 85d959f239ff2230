using Lsms.Hosting;
using Lsms.Hosting.Lookups;
using Lsms.Hosting.Regions;
using Lsms.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using OpenTelemetry.Metrics;

namespace Lsms.Cli.Serving;

/// <summary>A whole LSMS as a process.</summary>
internal static class ServerHost
{
    public static async Task RunAsync(
        ConfigFile config,
        Action<LsmsOptions> overrides,
        Terminal terminal,
        CancellationToken stopping
    )
    {
        var host = Build(config, overrides);
        await using var disposal = (IAsyncDisposable)host;
        var services = host.Services;
        string folder = services.GetRequiredService<IOptions<LsmsOptions>>().Value.Store;
        await using var control = new ControlServer(
            folder,
            new(
                services.GetRequiredService<RoutingStore>(),
                services.GetRequiredService<LsmsRegions>(),
                services.GetRequiredService<StatusReport>().Create
            )
        );
        await host.StartAsync(stopping);
        foreach (var (name, address) in services.GetServices<IHostedService>().OfType<LookupServers>().Single().Listening)
        {
            terminal.Say($"{name} {address}");
        }

        terminal.Say($"Serving {folder}");
        await terminal.Output.FlushAsync(stopping);
        await host.WaitForShutdownAsync(stopping);
        if (
            services
                .GetServices<IHostedService>()
                .OfType<BackgroundService>()
                .Select(service => service.ExecuteTask?.Exception)
                .OfType<Exception>()
                .FirstOrDefault() is
            { } fault
        )
        {
            throw new InvalidOperationException($"A feed stopped the server: {fault.GetBaseException().Message}", fault);
        }
    }

    private static IHost Build(ConfigFile config, Action<LsmsOptions> overrides)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        config.Configure(builder.Logging);
        builder.Services.AddLsms(config.Root.GetSection("Lsms"), options =>
        {
            ResolvePaths(config, options);
            overrides(options);
        });
        builder.Services.AddSingleton(
            new HttpExtension(
                web =>
                    web.Services.AddOpenTelemetry()
                        .WithMetrics(metrics => metrics.AddMeter(LsmsTelemetry.MeterName).AddPrometheusExporter()),
                app => app.UseOpenTelemetryPrometheusScrapingEndpoint()
            )
        );
        var copies = config.Get<PostgresService.Settings[]>("Postgres") ?? [];
        if (
            copies.DistinctBy(copy => copy.Subscription).Count() < copies.Length
            || copies.Any(copy => copy.ConnectionString.Length == 0)
        )
        {
            throw new FormatException("Postgres: each copy needs a ConnectionString and a Subscription of its own.");
        }

        foreach (var copy in copies)
        {
            builder.Services.AddSingleton<IHostedService>(provider =>
                ActivatorUtilities.CreateInstance<PostgresService>(provider, copy)
            );
        }

        return builder.Build();
    }

    private static void ResolvePaths(ConfigFile config, LsmsOptions options)
    {
        options.Store = config.Resolve(options.Store);
        foreach (var region in options.Regions)
        {
            if (region.Xml is { } xml)
            {
                config.ResolvePaths(xml);
            }

            if (region.Cmip is { } cmip)
            {
                (cmip.PrivateKeys, cmip.NpacKeys) = (config.Resolve(cmip.PrivateKeys), config.Resolve(cmip.NpacKeys));
            }
        }
    }
}
