namespace Lsms.Tests.Client;

public class AssociationTests
{
    [Fact]
    public async Task Binds_back_off_with_jitter_up_to_the_limit()
    {
        await using var bench = await Bench.StartAsync();
        Enumerable
            .Range(0, 12)
            .ToList()
            .ForEach(_ => bench.Account.FailNext(request => request is BindRequest, new(NpacErrorCode.RetrySameHost)));
        bench.Account.Abort();
        await bench.Link.RestoreAsync();
        DateTimeOffset[] binds =
        [
            .. bench.Trace.Where(message => message.Message is BindRequest).Select(message => message.Time),
        ];
        double[] waits = [.. binds.Zip(binds.Skip(1), (a, b) => (b - a).TotalSeconds)];
        Assert.Equal(12, waits.Length);
        Assert.True(waits[0] < 4 && waits.Max() is > 30 and <= 60 && waits.Any(wait => wait % 1 != 0), string.Join(' ', waits));
        Assert.Equal(NpacHost.Primary, bench.Client.Status.Host);
    }

    [Fact]
    public async Task Access_denied_is_reported_and_tried_again_only_after_a_long_wait()
    {
        await using var bench = await Bench.StartAsync();
        bench.Account.Profile = bench.Account.Profile with { MayBind = false };
        bench.Account.Abort();
        await bench.AdvanceAsync(TimeSpan.FromMinutes(40));
        Assert.Equal(3, bench.Trace.Of<BindRequest>().Count);
        var error = await bench.RefusedAsync(() => bench.Client.WaitUntilCurrentAsync());
        Assert.Equal((NpacErrorCode.AccessDenied, false), (error.Code, error.IsTransient));

        bench.Account.Profile = bench.Account.Profile with { MayBind = true };
        await bench.Link.RestoreAsync();
        Assert.Equal(ClientState.Current, bench.Client.Status.State);
    }

    [Fact]
    public async Task A_silent_npac_is_sent_a_heartbeat_then_aborted_and_bound_again()
    {
        await using var bench = await Bench.StartAsync(client: options =>
            options with
            {
                HeartbeatInterval = TimeSpan.FromMinutes(1),
            }
        );
        var states = new List<(ClientState, NpacErrorCode?)>();
        bench.Client.StatusChanged += (_, status) => states.Add((status.State, (status.Error as NpacException)?.Error.Code));
        bench.Link.GoSilent();
        bench.Link.After(message => message.Message is Abort, bench.Link.Restore);
        await bench.AdvanceAsync(TimeSpan.FromMinutes(3.5));
        Assert.Equal(["Heartbeat", "Abort", "Bind", "BindReply"], bench.Trace.Names.Take(4));
        Assert.Equal(
            [(ClientState.Connecting, NpacErrorCode.Timeout), (ClientState.Recovering, null), (ClientState.Current, null)],
            states.Distinct()
        );
    }

    [Fact]
    public async Task A_request_that_is_not_answered_times_out()
    {
        await using var bench = await Bench.StartAsync();
        bench.Link.Inject(LinkFault.Drop(message => message.Message is QueryRequest));
        var began = bench.Clock.GetUtcNow();
        var error = await bench.RefusedAsync(() => bench.Client.Npac.QueryAsync(new(Tns(Tn))).ToListAsync().AsTask());
        Assert.Equal(
            (NpacErrorCode.Timeout, true, TimeSpan.FromMinutes(2)),
            (error.Code, error.IsTransient, bench.Clock.GetUtcNow() - began)
        );
    }

    [Fact]
    public async Task Requests_beyond_the_window_wait_for_their_turn()
    {
        await using var bench = await Bench.StartAsync(client: options => options with { MaxUnansweredRequests = 2 });
        bench.Link.Inject(LinkFault.Delay(message => message.Message is Reply, TimeSpan.FromSeconds(1)) with { Times = 5 });
        await bench.RunAsync(() =>
            Task.WhenAll(Enumerable.Range(0, 5).Select(_ => bench.Client.Npac.SendAsync(new Heartbeat())))
        );
        Assert.Equal(
            [2, 2, 1],
            bench
                .Trace.Where(message => message.Message is Heartbeat)
                .GroupBy(message => message.Time)
                .Select(sent => sent.Count())
                .Take(3)
        );
    }

    [Fact]
    public async Task Stopping_releases_the_association_and_a_new_start_recovers()
    {
        await using var bench = await Bench.StartAsync();
        await bench.Client.StopAsync();
        await bench.SettleAsync();
        Assert.Equal(["Release", "ReleaseReply"], bench.Trace.Names);
        Assert.Equal((ClientState.Stopped, false), (bench.Client.Status.State, bench.Account.IsAssociated));
        Assert.Equal(NpacErrorCode.LinkLost, (await bench.RefusedAsync(() => bench.Client.Npac.SendAsync(new Heartbeat()))).Code);

        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.Client.StartAsync();
        await bench.Client.WaitUntilCurrentAsync();
        Assert.Equal("ported 7735550000 5678", bench.RouteOf());
    }

    [Fact]
    public async Task Clients_of_two_regions_share_a_store_and_keep_their_ids_apart()
    {
        await using var store = RoutingStore.CreateInMemory();
        await using var midwest = await Bench.StartAsync(store: store);
        await using var canada = await TestRegion.StartAsync(
            new()
            {
                Region = Region.Canada,
                Lsms = new() { Store = store },
            }
        );
        midwest.Npac.Port(Tn, "5678", LrnA);
        canada.Npac.Port("4165550100", "5678", "4165550000");
        Assert.Equal(midwest.Npac.Query(Tn)[0].Record.Key.Id, canada.Npac.Query("4165550100")[0].Record.Key.Id);
        midwest.Npac.Disconnect(Tn);
        await midwest.AssertCleanAuditAsync();
        await canada.AssertCleanAuditAsync();
        Assert.Equal(
            ["not-ported - 0101 (disconnected)", "ported 4165550000 5678"],
            [store.RouteOf(), store.RouteOf("4165550100")]
        );
    }

    [Fact]
    public async Task A_handler_that_throws_does_not_stop_the_client()
    {
        await using var bench = await Bench.StartAsync();
        bench.Client.FirstPort += (_, _) => throw new InvalidOperationException();
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.AssertCleanAuditAsync();
        Assert.DoesNotContain("Abort", bench.Trace.Names);
    }

    [Fact]
    public async Task Requests_of_one_interface_are_refused_on_the_other_without_being_sent()
    {
        await using var xml = await Bench.StartAsync(Bench.Xml);
        await using var cmip = await Bench.StartAsync();
        Assert.Equal(
            "NotSupported: A CreateRequest exists only on the CMIP interface.",
            $"{await xml.RefusedAsync(() => xml.Client.Npac.CreateLrnAsync(Lrn.Parse(LrnA)))}"
        );
        Assert.Equal(
            NpacErrorCode.NotSupported,
            (await cmip.RefusedAsync(() => cmip.Client.Recovery.RecoverSuspendedAsync())).Code
        );
        Assert.Empty(xml.Trace.Concat(cmip.Trace));
    }

    [Fact]
    public async Task Options_that_are_not_valid_are_named()
    {
        await using var bench = await Bench.StartAsync();
        Assert.Contains(
            "Spid",
            Assert
                .Throws<ArgumentException>(() =>
                    new LsmsClient(bench.Link, bench.Store, new() { Spid = "42", Region = Region.Midwest })
                )
                .Message
        );
        Assert.Contains(
            "Region",
            Assert
                .Throws<ArgumentException>(() => new LsmsClient(bench.Link, bench.Store, new() { Spid = "0042", Region = 0 }))
                .Message
        );
    }
}
