using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>ITP 1.3, 2.1 and 3.3, and chapter 8's switchovers.</summary>
public class AssociationCases
{
    [Theory]
    [On]
    [Trait("Case", "MOC.NPAC.CAP.OP.NOT.HEART.lnpNPAC-SMS")]
    public Task The_npacs_heartbeat_is_confirmed(Wire wire) =>
        AssertHeartbeatAsync(wire, TimeSpan.FromHours(1), Direction.ToLsms);

    [Theory]
    [On]
    [Trait("Case", "MOC.LSMS.CAP.OP.NOT.HEART.lnpLocalSMS")]
    public Task The_lsmss_heartbeat_is_confirmed(Wire wire) =>
        AssertHeartbeatAsync(wire, TimeSpan.FromMinutes(10), Direction.ToNpac);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "A2A.NPAC.INV.HEART.NO.RESP.lnpNPAC-SMS")]
    public async Task An_unanswered_heartbeat_aborts_the_association_and_the_lsms_binds_again(Wire wire)
    {
        await using var bench = await StartAsync(wire, client: options =>
            options with
            {
                HeartbeatInterval = TimeSpan.FromHours(1),
            }
        );
        bench.Link.Inject(LinkFault.Drop(traced => traced.Name == "HeartbeatReply"));
        await bench.AdvanceAsync(TimeSpan.FromMinutes(17));
        Assert.Equal(["Heartbeat", "HeartbeatReply", "Abort", "Bind", "BindReply"], bench.Trace.Names.Take(5));
        Assert.Equal(TimeSpan.FromMinutes(1), bench.Trace.ElementAt(2).Time - bench.Trace.First().Time);
        Assert.Equal(ClientState.Current, bench.Client.Status.State);
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "AMG.LSMS.NEW.BIND")]
    public async Task A_second_bind_stands_and_the_first_instance_does_not_fight_it(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        await using var store = RoutingStore.CreateInMemory();
        await using var second = new LsmsClient(
            bench.Link,
            store,
            new()
            {
                Spid = Own,
                Region = Region.Midwest,
                TimeProvider = bench.Clock,
                Scheduler = bench.Scheduler,
            }
        );
        await second.StartAsync();
        await bench.AdvanceAsync(TimeSpan.FromHours(1));
        Assert.Equal(
            (1, NpacErrorCode.NewBindReceived),
            (bench.Trace.Of<BindRequest>().Count, Assert.Single(bench.Trace.Of<Abort>()).Reason.Code)
        );
        Assert.Equal((ClientState.Replaced, ClientState.Current), (bench.Client.Status.State, second.Status.State));
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.SettleAsync();
        Assert.Equal(("ported 7735550000 5678", "not-ported - 0101"), (store.RouteOf(), bench.RouteOf()));
    }

    /// <summary>The plan gives only a title. Assumed: the NPAC aborts with try-other-host, and the LSMS recovers at the other site.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.2.1")]
    public Task A_planned_switchover(Wire wire) => AssertSwitchoverAsync(wire, planned: true);

    /// <summary>The plan gives only a title. Assumed: the site goes dead, and the LSMS finds the other by itself and recovers there.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.2.2")]
    public Task An_unplanned_switchover(Wire wire) => AssertSwitchoverAsync(wire, planned: false);

    private static async Task AssertHeartbeatAsync(Wire wire, TimeSpan clientInterval, Direction direction)
    {
        await using var bench = await StartAsync(wire, client: options => options with { HeartbeatInterval = clientInterval });
        await bench.AdvanceAsync(TimeSpan.FromMinutes(18));
        await bench.ExchangedAsync("Heartbeat", "HeartbeatReply");
        Assert.Equal((direction, ClientState.Current), (bench.Trace.First().Direction, bench.Client.Status.State));
    }

    private static async Task AssertSwitchoverAsync(Wire wire, bool planned)
    {
        await using var bench = await StartAsync(wire);
        foreach (var (site, tn) in new[] { (NpacHost.Backup, Tn), (NpacHost.Primary, "3125550143") })
        {
            bench.Npac.SwitchOver(planned);
            bench.Npac.Port(tn, "5678", LrnA);
            await bench.Link.RestoreAsync();
            Assert.Equal((site, "ported 7735550000 5678"), (bench.Client.Status.Host, bench.RouteOf(tn)));
        }

        Assert.Equal(planned ? 2 : 0, bench.Trace.Of<Abort>().Count(abort => abort.Reason.Code == NpacErrorCode.TryOtherHost));
        await bench.AssertCleanAuditAsync();
    }
}
