namespace Lsms.Tests.Client;

public class QueryTests
{
    public static TheoryData<NpacInterface, bool> Profiles =>
        new()
        {
            { NpacInterface.Cmip, true },
            { NpacInterface.Cmip, false },
            { NpacInterface.Xml, true },
            { NpacInterface.Xml, false },
        };

    [Theory]
    [MemberData(nameof(Profiles))]
    public async Task Every_kind_can_be_queried_whatever_the_npacs_limits(NpacInterface npacInterface, bool enhanced)
    {
        await using var bench = await Bench.StartAsync(new() { NpacInterface = npacInterface, EnhancedQuery = enhanced });
        bench.Npac.Port(Range(3125550000, 130), "1234", LrnA);
        bench.Npac.Pool("3125557", "1234", LrnA);
        foreach (var kind in Enum.GetValues<RecordKind>())
        {
            var query = new RecordQuery(RecordRange.All(kind)) { Spid = Spid.Parse(kind == RecordKind.NpaNxx ? "0101" : "1234") };
            Assert.NotEmpty(bench.Npac.Query(query));
            Assert.Equal(
                bench.Npac.Query(query).Select(result => result.Record),
                (await bench.QueryAsync(query)).Select(result => result.Record)
            );
        }

        Assert.Empty(await bench.QueryAsync(new(Tns("7735550000"))));
    }

    [Theory]
    [MemberData(nameof(Profiles))]
    public async Task Repairs_by_tn_range_block_range_provider_and_time_put_right_only_what_they_name(
        NpacInterface npacInterface,
        bool enhanced
    )
    {
        await using var bench = await Bench.StartAsync(new() { NpacInterface = npacInterface, EnhancedQuery = enhanced });
        var (npac, repairs) = (bench.Npac, bench.Client.Recovery);
        (npac.Tunables.MaxDownloadRecords, npac.Tunables.MaxSubscriptionQuery) = (4, 4);
        npac.Port(Range(3125550140, 10), "5678", LrnA);
        await bench.ArrangedAsync();
        await bench.Store.ApplyAsync(
            new PutChange(Sv(-5, "3125550150"), npac.Now),
            new PutChange(Sv(-6, lrn: LrnB, activated: 900), npac.Now),
            new PutChange(Code(-7, "630555", "X204"), npac.Now)
        );
        bench.Account.SetDownloads(false);
        npac.Disconnect("3125550145");
        npac.Pool("3125557", "X204", LrnB);
        npac.Port("3125559000", "5678", LrnA);
        bench.Account.SetDownloads(true);
        await bench.ArrangedAsync();

        await bench.RunAsync(() => repairs.RepairAsync(Tns(Tn)));
        Assert.Equal(["ported 7735550000 5678", "ported 7735550000 5678"], [bench.RouteOf(), bench.RouteOf("3125550145")]);
        await bench.RunAsync(() => repairs.RepairAsync(Tns("3125550000", "3125550999")));
        Assert.Equal(
            ["not-ported - 0101 (disconnected)", "not-ported - 0101"],
            [bench.RouteOf("3125550145"), bench.RouteOf("3125550150")]
        );
        await bench.RunAsync(() => repairs.RepairAsync(Blocks("3125550", "3125559")));
        await bench.RunAsync(() => repairs.RepairProviderAsync(Spid.Parse("X204")));
        Assert.Equal(
            ["pooled 8725550000 X204", "not-covered - -", "not-ported - 0101"],
            new[] { "3125557000", "6305550000", "3125559000" }.Select(bench.RouteOf)
        );
        await bench.RunAsync(() => repairs.RepairSinceAsync(npac.Now.AddHours(-1)));
        await bench.AssertCleanAuditAsync();
    }

    [Fact]
    public async Task A_canceled_repair_on_cmip_stops_holding_up_the_downloads()
    {
        await using var bench = await Bench.StartAsync();
        using var cancel = new CancellationTokenSource();
        bench.Link.After(traced => traced.Message is RangeRequest, cancel.Cancel);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            bench.RunAsync(() => bench.Client.Recovery.RepairSinceAsync(bench.Npac.Now.AddDays(-30), cancel.Token))
        );
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.AdvanceAsync(TimeSpan.FromSeconds(10));
        Assert.Equal($"ported {LrnA} 5678", bench.RouteOf());
        Assert.InRange(bench.Trace.Of<RangeRequest>().Count, 1, 10);
    }

    [Fact]
    public async Task Rule_6_suspend_mode_installs_no_history()
    {
        await using var bench = await Bench.StartAsync(Bench.Xml, client: options =>
            options with
            {
                FilteredCodes = [new(312556)],
            }
        );
        var npac = bench.Npac;
        bench.Account.SetFilter("312556", on: true);
        npac.Port(Range(3125550142, 2), "5678", LrnA);
        await bench.ArrangedAsync();
        bench.Account.SetDownloads(false);
        npac.Port("3125550144", "5678", LrnA);
        npac.Port("3125560000", "5678", LrnA);
        npac.Port(Range(3125550143, 2), "X204", LrnB);
        npac.PortToOriginal("3125550142");
        npac.PortToOriginal("3125550143");
        npac.Orders.CreateByNewProvider(new(Range(3125550145, 2), "5678", LrnA));
        npac.Orders.Cancel("3125550146", "5678");
        bench.Account.IsSuspended = true;
        bench.Account.SetDownloads(true);
        await bench.RunAsync(() => bench.Client.Recovery.RecoverSuspendedAsync());
        await bench.RunAsync(() => bench.Client.Recovery.RepairAsync(Tns("3125550000", "3125569999")));
        Assert.Contains(bench.Trace.Of<QueryReply>().SelectMany(reply => reply.Results), result =>
            result.Status == RecordStatus.Canceled
        );
        Assert.Equal(
            "3125550144 X204",
            string.Join(
                ' ',
                (await bench.Store.AllAsync()).OfType<SubscriptionVersion>().Select(sv => $"{sv.Tn} {sv.Routing.Spid}")
            )
        );
    }

    [Theory]
    [InlineData("SNQQ")]
    [InlineData("SVQQ")]
    public async Task When_staff_end_suspend_mode_midway_the_client_is_not_current_until_it_has_recovered_again(string during)
    {
        await using var bench = await Bench.StartAsync(Bench.Xml);
        await bench.ArrangedAsync();
        bench.Account.SetDownloads(false);
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.ArrangedAsync();
        bench.Account.IsSuspended = true;
        bench.Account.SetDownloads(true);
        bench.Link.After(
            m => m.Name == during && m.Message is not QueryRequest { Query.Range.Kind: RecordKind.Provider },
            () => bench.Account.IsSuspended = false
        );
        Assert.Equal(
            NpacErrorCode.AccessDenied,
            (await bench.RefusedAsync(() => bench.Client.Recovery.RecoverSuspendedAsync())).Code
        );
        bench.Npac.Port("3125560000", "5678", LrnA);
        await bench.ArrangedAsync();
        await bench.Lsms.RestartAsync();
        Assert.Equal(ClientState.Incomplete, bench.Client.Status.State);

        bench.Account.IsSuspended = true;
        await bench.RunAsync(() => bench.Client.Recovery.RecoverSuspendedAsync());
        Assert.Equal(ClientState.Current, bench.Client.Status.State);
        await bench.AssertCleanAuditAsync();
    }
}
