using System.Net;
using System.Text.RegularExpressions;
using Lsms.Hosting;
using Lsms.Hosting.Lookups;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using static Lsms.Benchmarks.Report;

namespace Lsms.Benchmarks.Lookups;

/// <summary>ENUM under dnsperf beside NSD, HTTP under wrk beside an empty Kestrel endpoint, and both while downloads are applied.</summary>
internal static class ServerSuite
{
    // NSD needs about half a gigabyte for each million.
    private const int MaxSvs = 1_000_000;
    private const int Rounds = 5;
    private const int RoundSeconds = 3;

    public static async Task RunAsync(Workspace workspace)
    {
        var (region, folder) = (new RegionGenerator(Math.Min(workspace.Region.Count, MaxSvs)), workspace.NewFolder());
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddLsms(builder.Configuration.GetSection("Lsms"), options =>
            (options.Store, options.Lookups.Http, options.Lookups.Enum) = (workspace.NewFolder(), "127.0.0.1:0", "127.0.0.1:0")
        );
        using var host = builder.Build();
        await host.StartAsync();
        var store = host.Services.GetRequiredService<RoutingStore>();
        await store.LoadAsync(Region.Midwest, [region.Write(folder)]);
        var listening = host.Services.GetServices<IHostedService>().OfType<LookupServers>().Single().Listening;
        var (dns, http) = (listening["ENUM"], listening["HTTP"]);

        var sample = region.Sample(100_000);
        var (names, script) = (Path.Combine(folder, "names"), Path.Combine(folder, "wrk.lua"));
        await File.WriteAllLinesAsync(names, sample.Select(sv => $"{EnumClient.NameOf(sv.Tn)} NAPTR"));
        await File.WriteAllLinesAsync(Path.Combine(folder, "numbers"), sample.Select(sv => $"{sv.Tn}"));
        await File.WriteAllTextAsync(
            script,
            $$"""
            local requests, n = {}, 0
            function init() for tn in io.lines("{{folder}}/numbers") do requests[#requests + 1] = wrk.format("GET", "/v1/routes/" .. tn) end end
            function request() n = n % #requests + 1 return requests[n] end
            """
        );

        using (var nsd = new NsdPeer(folder, region))
        {
            await nsd.WaitAsync(sample[0]);
            await CompareAsync($"ENUM under dnsperf, {region.Count:N0} numbers", "NSD", DnsperfAsync, dns, nsd.Address);
        }

        await using (var empty = WebServer.CreateBuilder(new(IPAddress.Loopback, 0), 1 << 20).Build())
        {
            empty.Run(_ => Task.CompletedTask);
            await empty.StartAsync();
            await CompareAsync("HTTP under wrk, JSON", "empty Kestrel endpoint", WrkAsync, http, WebServer.AddressOf(empty));
        }

        var (lrns, downloads) = (sample.Select(sv => RegionGenerator.LrnOf(sv.Routing)).ToArray(), 0);
        using var client = new HttpClient { BaseAddress = new($"http://{http}") };
        await UnderDownloadsAsync("ENUM", DnsperfAsync(dns), (tn, lrn) => EnumClient.GivesAsync(dns, tn, lrn));
        await UnderDownloadsAsync("HTTP", WrkAsync(http), async (tn, lrn) =>
            (await client.GetStringAsync($"v1/routes/{tn}")).Contains($"\"lrn\":\"{lrn}\"", StringComparison.Ordinal)
        );
        await host.StopAsync();

        async Task<double> DnsperfAsync(IPEndPoint server)
        {
            string output = await Tools.RunAsync(
                "dnsperf",
                "-s",
                "127.0.0.1",
                "-p",
                $"{server.Port}",
                "-a",
                "127.0.0.1",
                "-d",
                names,
                "-l",
                $"{RoundSeconds}"
            );
            Require(Figure(output, "NOERROR") == Figure(output, "Queries completed:"), $"dnsperf got errors: {output}");
            return Figure(output, "Queries per second:");
        }

        async Task<double> WrkAsync(IPEndPoint server)
        {
            string output = await Tools.RunAsync("wrk", "-t1", "-c64", $"-d{RoundSeconds}s", "-s", script, $"http://{server}");
            Require(!output.Contains("Non-2xx", StringComparison.Ordinal), $"wrk got errors: {output}");
            return Figure(output, "Requests/sec:");
        }

        // Each commit re-ports ten of the numbers under load. One of them is then asked for, and one other.
        async Task UnderDownloadsAsync(string protocol, Task<double> load, Func<long, long, Task<bool>> gives)
        {
            var (before, checks) = (downloads, 0);
            double seconds = await SecondsAsync(async () =>
            {
                while (!load.IsCompleted)
                {
                    await store.ApplyAsync(new(Region.Midwest, [.. Enumerable.Range(0, 10).Select(_ => Port(++downloads))]));
                    foreach (int index in new[] { downloads % sample.Length, (downloads + (sample.Length / 2)) % sample.Length })
                    {
                        Require(await gives(sample[index].Tn, lrns[index]), $"an {protocol} answer is wrong");
                        checks++;
                    }
                }
            });
            Row(
                $"{protocol} during {(downloads - before) / seconds:N0} downloads a second",
                $"{await load:N0}/s, all {checks:N0} checked answers right"
            );
        }

        PutChange Port(int n)
        {
            var (index, routing, time) = (n % sample.Length, n % RegionGenerator.Routings, RegionGenerator.Created.AddSeconds(n));
            lrns[index] = RegionGenerator.LrnOf(routing);
            var to = new Routing(new(lrns[index]), Spid.Parse(RegionGenerator.SpidOf(routing)));
            return new(
                new SubscriptionVersion
                {
                    Id = -n,
                    Tn = new(sample[index].Tn),
                    Routing = to,
                    ActivationTime = time,
                },
                time
            );
        }
    }

    /// <summary>The two take turns, and the first round only warms up.</summary>
    private static async Task CompareAsync(
        string measure,
        string peer,
        Func<IPEndPoint, Task<double>> rate,
        IPEndPoint ours,
        IPEndPoint theirs
    )
    {
        var rounds = new List<(double Ours, double Theirs)>();
        for (int round = 0; round <= Rounds; round++)
        {
            rounds.Add((await rate(ours), await rate(theirs)));
        }

        var (lsms, other) = (Median(rounds[1..].Select(round => round.Ours)), Median(rounds[1..].Select(round => round.Theirs)));
        Row(measure, $"{lsms:N0}/s", $"{peer} {other:N0}/s", $"{lsms / other:P0}");
    }

    private static double Figure(string output, string label) =>
        double.Parse(Regex.Match(output, $@"{label}\s+([0-9.]+)").Groups[1].Value, null);
}
