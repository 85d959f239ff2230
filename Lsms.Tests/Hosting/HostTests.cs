using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Lsms.Hosting;
using Lsms.Hosting.Regions;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;
using static Lsms.Tests.Hosting.TestHost;

namespace Lsms.Tests.Hosting;

public sealed class HostTests
{
    [Theory]
    [InlineData("Store=", "Store")]
    [InlineData("MaxFeedEntries=0", "limits")]
    [InlineData("Regions:0:Region=atlantis", "Regions:0")]
    [InlineData("Regions:0:Spid=12", "Regions:0")]
    [InlineData("Regions:0:FilteredCodes:0=31", "Regions:0")]
    [InlineData("Regions:0:RequestTimeout=00:00:00", "Regions:0")]
    [InlineData("Lookups:Http=127.0.0.1", "Lookups:Http")]
    [InlineData("Lookups:Enum=127.0.0.1:70000", "Lookups:Enum")]
    [InlineData("Lookups:Allow:0=10", "Lookups:Allow")]
    [InlineData("Lookups:ApiKey=", "Lookups:ApiKey")]
    [InlineData("Lookups:EnumSuffix=a..b", "Lookups:EnumSuffix")]
    [InlineData("Lookups:NumberForm=7", "NumberForm")]
    [InlineData("Lookups:Htpp=127.0.0.1:0", "Htpp")]
    [InlineData("Regions:0:UseSwim=false", "UseSwim")]
    public async Task A_wrong_setting_stops_the_start_and_is_named(string setting, string named)
    {
        await using var host = new TestHost([.. Midwest, setting]);
        var error = await Assert.ThrowsAnyAsync<Exception>(() => host.Host.StartAsync());
        Assert.True(error is OptionsValidationException or InvalidOperationException, $"{error}");
        Assert.Contains(named, $"{error.Message} {error.InnerException?.Message}", StringComparison.Ordinal);
    }

    [Fact]
    public void Every_fault_is_reported_at_once()
    {
        var options = new LsmsOptions
        {
            Regions =
            {
                new() { Region = "midwest", Spid = "1234" },
                new() { Region = "Midwest", Spid = "1234" },
            },
        };
        Assert.Equal(
            [
                "Store: A folder is needed.",
                "Regions:0: It needs one of Xml, Cmip and Transport.",
                "Regions:1: The region is listed twice.",
            ],
            new OptionsValidator().Validate(null, options).Failures
        );
    }

    [Fact]
    public async Task Several_regions_share_the_store_and_are_released_at_shutdown()
    {
        await using var host = await StartAsync([.. Midwest, "Regions:1:Region=mid-atlantic", "Regions:1:Spid=4321"]);
        host.Npacs[0].Port(Tn, "5678", LrnA);
        host.Npacs[1].Port("2025550100", "X204", "2025560000");
        await host.AcknowledgedAsync();

        Assert.Equal(["ported 7735550000 5678", "ported 2025560000 X204"], new[] { Tn, "2025550100" }.Select(host.Store.RouteOf));
        Assert.Equal(Region.MidAtlantic, host.Store.Lookup(new(2025550100)).Region);
        Assert.Null(host.Get<LsmsRegions>().Find(Region.Canada));

        await host.Host.StopAsync();
        Assert.All(host.Get<LsmsRegions>().Clients, client => Assert.Equal(ClientState.Stopped, client.Status.State));
        Assert.All(host.Npacs, npac => Assert.False(npac.Accounts[0].IsAssociated));
    }

    [Fact]
    public async Task Health_tells_current_from_recovering_from_down()
    {
        await using var host = new TestHost([.. Midwest, "Lookups:Http=127.0.0.1:0"]);
        var (regions, seen) = (host.Get<LsmsRegions>(), new ConcurrentDictionary<ClientState, Task<HealthCheckResult>>());
        regions.Clients[0].StatusChanged += (_, status) =>
            seen[status.State] = new RegionHealthCheck(regions).CheckHealthAsync(new());
        await host.StartAsync();
        using var http = new HttpClient { BaseAddress = new($"http://{host.AddressOf("HTTP")}") };

        Assert.Equal(HealthStatus.Degraded, (await seen[ClientState.Recovering]).Status);
        Assert.Equal("midwest is current", (await host.Get<HealthCheckService>().CheckHealthAsync()).Entries["lsms"].Description);
        Assert.Equal("Healthy\n", await http.GetStringAsync("healthz"));

        var account = host.Npac.Accounts[0];
        account.Profile = account.Profile with { MayBind = false };
        account.Abort();
        await UntilAsync(() => regions.Clients[0].Status.State == ClientState.Connecting);
        using var down = await http.GetAsync("healthz");
        Assert.Equal((503, "Unhealthy\n"), ((int)down.StatusCode, await down.Content.ReadAsStringAsync()));
    }

    [Fact]
    public async Task Metrics_and_activities_follow_the_downloads()
    {
        await using var host = new TestHost(Midwest);
        var (values, activities) = (new ConcurrentDictionary<string, double>(), new ConcurrentBag<string>());
        using var tracer = new ActivityListener
        {
            ShouldListenTo = source => source.Name == LsmsTelemetry.ActivitySourceName,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity => activities.Add(activity.OperationName),
        };
        ActivitySource.AddActivityListener(tracer);
        using var meters = new MeterListener();
        var ours = host.Get<IMeterFactory>().Create(LsmsTelemetry.MeterName);
        meters.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter == ours)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        meters.SetMeasurementEventCallback<int>((instrument, value, tags, _) => Note(instrument, value, tags));
        meters.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, tags));
        meters.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, tags));
        meters.Start();

        await host.StartAsync();
        await host.Store.Feed.SubscribeAsync("switch");
        host.Npac.Port(Tn, "5678", LrnA);
        await host.AcknowledgedAsync();
        meters.RecordObservableInstruments();

        // Two providers, a code, an LRN and the SV.
        Assert.Equal(5, values["lsms.downloads midwest"]);
        Assert.Equal((1, 0), (values["lsms.state midwest current"], values["lsms.state midwest recovering"]));
        Assert.Equal(Assert.Single(host.Store.Feed.GetStatus()).Lag, values["lsms.feed.lag switch"]);
        Assert.Contains("lsms.apply.duration midwest", values.Keys);
        Assert.Contains("lsms.last_message.age midwest", values.Keys);
        Assert.Contains("lsms.apply", activities);
        Assert.Contains("lsms.recovery", activities);

        void Note(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
            values[$"{instrument.Name} {string.Join(' ', tags.ToArray().Select(tag => tag.Value))}"] = value;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Phone_numbers_reach_the_log_only_on_request(bool asked)
    {
        await using var host = await StartAsync([
            .. Midwest,
            .. Servers,
            .. asked ? ["LogPhoneNumbers=true"] : Array.Empty<string>(),
        ]);
        using var http = new HttpClient();
        host.Npac.Port(Tn, "5678", LrnA);
        await host.AcknowledgedAsync();
        await http.GetStringAsync($"http://{host.AddressOf("HTTP")}/v1/routes/{Tn}");

        // A modify of an SV that the store lacks and cannot fetch is what gets a record named in the log.
        var account = host.Npac.Accounts[0];
        account.SetDownloads(false);
        host.Npac.Port("3125550143-3125550144", "5678", LrnA);
        account.SetDownloads(true);
        account.FailNext(message => message is QueryRequest, new(NpacErrorCode.AccessDenied));
        host.Npac.Modify("3125550143-3125550144", LrnB);
        await UntilAsync(() => host.Logs.Any(log => log.Contains("needs the whole record", StringComparison.Ordinal)));

        Assert.Equal(asked, host.Logs.Any(log => log.Contains("312555014", StringComparison.Ordinal)));
        string warnings = host.Get<StatusReport>().Create()["warnings"]!.ToJsonString();
        Assert.Contains("needs the whole record", warnings, StringComparison.Ordinal);
        Assert.Equal(asked, warnings.Contains("312555014", StringComparison.Ordinal));
    }
}
