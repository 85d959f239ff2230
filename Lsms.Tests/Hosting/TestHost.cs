using System.Net;
using Lsms.Hosting;
using Lsms.Hosting.Lookups;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Lsms.Tests.Hosting;

/// <summary>A host built with <c>AddLsms</c>, with an NPAC in this process for each region. Settings are <c>Key=value</c>.</summary>
internal sealed class TestHost : IAsyncDisposable
{
    public static readonly string[] Midwest = ["Regions:0:Region=midwest", "Regions:0:Spid=1234"];
    public static readonly string[] Servers = ["Lookups:Http=127.0.0.1:0", "Lookups:Enum=127.0.0.1:0", "Lookups:Sip=127.0.0.1:0"];

    private readonly TempFolder _folder = new();

    public TestHost(params string[] settings)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(new());
        builder.Logging.SetMinimumLevel(LogLevel.Trace).AddFakeLogging();
        var configuration = new ConfigurationBuilder().AddCommandLine([$"Store={_folder["store"]}", .. settings]).Build();
        builder.Services.AddLsms(configuration, options =>
        {
            foreach (var region in options.Regions)
            {
                region.Transport = _ =>
                {
                    Npacs.Add(new(new() { Region = region.ToClientOptions().Region }));
                    return Npacs[^1].AddLsms(region.Spid).CreateTransport();
                };
            }
        });
        Host = builder.Build();
    }

    public IHost Host { get; }

    public List<NpacCore> Npacs { get; } = [];

    public NpacCore Npac => Npacs[0];

    public RoutingStore Store => Get<RoutingStore>();

    public IEnumerable<string> Logs =>
        Host.Services.GetFakeLogCollector().GetSnapshot().Select(log => $"{log.Message} {log.Exception}");

    public static async Task<TestHost> StartAsync(params string[] settings)
    {
        var host = new TestHost(settings);
        await host.StartAsync();
        return host;
    }

    /// <summary>Waits for something that raises no event.</summary>
    public static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!condition())
        {
            patience.Token.ThrowIfCancellationRequested();
            Thread.Yield();
            await Task.Yield();
        }
    }

    public async Task StartAsync()
    {
        await Host.StartAsync();
        await Task.WhenAll(Get<LsmsRegions>().Clients.Select(client => client.WaitUntilCurrentAsync()));
    }

    public T Get<T>()
        where T : notnull => Host.Services.GetRequiredService<T>();

    public IPEndPoint AddressOf(string protocol) =>
        Host.Services.GetServices<IHostedService>().OfType<LookupServers>().Single().Listening[protocol];

    /// <summary>Waits until every NPAC has the answer to all that it sent, and no longer.</summary>
    public Task AcknowledgedAsync() => UntilAsync(() => Npacs.TrueForAll(npac => npac.Accounts[0].PendingMessages == 0));

    public async ValueTask DisposeAsync()
    {
        if (Get<IHostApplicationLifetime>().ApplicationStarted.IsCancellationRequested)
        {
            await Host.StopAsync();
        }

        await ((IAsyncDisposable)Host).DisposeAsync();
        _folder.Dispose();
    }
}
