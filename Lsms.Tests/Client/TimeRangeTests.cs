namespace Lsms.Tests.Client;

public class TimeRangeTests
{
    [Theory]
    [InlineData(TimeRangeEdges.Both)]
    [InlineData(TimeRangeEdges.StartOnly)]
    [InlineData(TimeRangeEdges.EndOnly)]
    public async Task Nothing_is_lost_at_the_edges_of_windows(TimeRangeEdges edges)
    {
        await using var bench = await Bench.StartAsync(Bench.ByTime);
        (bench.Npac.Tunables.TimeRangeEdges, bench.Npac.Tunables.MaxDownloadDuration) = (edges, TimeSpan.FromSeconds(3));
        bench.Link.Drop();
        for (int i = 0; i < 40; i++)
        {
            bench.Npac.Port($"{3125550100 + i}", "5678", LrnA);
            await bench.AdvanceAsync(TimeSpan.FromMilliseconds(500));
        }

        await bench.Link.RestoreAsync();
        Assert.Equal(40, bench.Store.CountOf());
    }

    [Fact]
    public async Task The_window_finds_the_npacs_longest_and_widens_again_after_a_burst()
    {
        await using var bench = await Bench.StartAsync(Bench.ByTime);
        (bench.Npac.Tunables.MaxDownloadDuration, bench.Npac.Tunables.MaxDownloadRecords) = (TimeSpan.FromMinutes(20), 5);
        await bench.DropAsync();
        for (int i = 0; i < 30; i++)
        {
            bench.Npac.Port($"{3125550100 + i}", "5678", LrnA);
            await bench.AdvanceAsync(TimeSpan.FromSeconds(2));
        }

        await bench.AdvanceAsync(TimeSpan.FromHours(10));
        await bench.Link.RestoreAsync();
        var answers = bench
            .Trace.Where(m => m.Request is RangeRequest { DataType: DataType.SubscriptionVersions })
            .Select(m =>
                (
                    ((Reply)m.Message).Error?.Code,
                    Length: ((RangeRequest)m.Request!).Times is { } times ? (times.End - times.Start).TotalMinutes : 0
                )
            )
            .ToList();
        Assert.Equal(
            [NpacErrorCode.TimeRangeInvalid, NpacErrorCode.CriteriaTooLarge, null],
            answers.Select(answer => answer.Code).Distinct()
        );
        Assert.InRange(answers[^2].Length, 19, 20);
        Assert.InRange(answers.Count, 30, 100);
        await bench.AssertCleanAuditAsync();
    }

    [Fact]
    public async Task A_second_that_holds_too_many_svs_is_divided_by_number()
    {
        await using var bench = await Bench.StartAsync(Bench.ByTime);
        bench.Npac.Port("3125550099", "5678", LrnA);
        await bench.ArrangedAsync();
        bench.Npac.Port("3125550099", "5678", LrnA);
        await bench.DropAsync();
        bench.Npac.Tunables.MaxDownloadRecords = 2;
        bench.Npac.Port(Range(3125550101, 3), "5678", LrnA);
        await bench.AdvanceAsync(TimeSpan.FromSeconds(5));
        bench.Npac.Port(Range(3125550104, 2), "5678", LrnA);
        await bench.Link.RestoreAsync();
        Assert.Equal((ClientState.Current, 6), (bench.Client.Status.State, bench.Store.CountOf()));
        Assert.Contains(bench.Trace.Of<RangeRequest>(), request => request.Numbers is not null);
    }

    [Fact]
    public async Task A_second_that_cannot_be_divided_is_named_with_the_file_to_ask_for_and_loading_it_ends_the_gap()
    {
        using var folder = new TempFolder();
        await using var bench = await Bench.StartAsync(Bench.ByTime);
        await bench.DropAsync();
        bench.Npac.Tunables.MaxDownloadRecords = 2;
        Array.ForEach(["AAAA", "BBBB", "CCCC"], spid => bench.Npac.Network.AddProvider(spid, "Late"));
        await bench.AdvanceAsync(TimeSpan.FromSeconds(10));
        await bench.Link.RestoreAsync();
        var error = await bench.RefusedAsync(() => bench.Client.WaitUntilCurrentAsync());
        Assert.Equal((ClientState.Incomplete, NpacErrorCode.NeedsBulkDownload), (bench.Client.Status.State, error.Code));
        Assert.Matches(@"second 2026-06-01 12:00:05Z .* load it: SPID\.01-06-2026", error.Text);

        bench.Npac.Port(Tn, "AAAA", LrnA);
        await bench.AdvanceAsync(TimeSpan.FromSeconds(10));
        Assert.Equal("ported 7735550000 AAAA", bench.RouteOf());
        await bench.Store.LoadAsync(Region.Midwest, [bench.Account.WriteFullFiles(folder.Path)[0]]);
        await bench.RunAsync(() => bench.Client.Recovery.ResynchronizeAsync());
        await bench.AssertCleanAuditAsync();
    }

    [Fact]
    public async Task A_client_that_has_recovered_only_a_past_range_does_not_call_itself_current()
    {
        await using var bench = await Bench.StartAsync(Bench.ByTime);
        await bench.DropAsync();
        await bench.AdvanceAsync(TimeSpan.FromHours(1));
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.AdvanceAsync(TimeSpan.FromHours(2));
        bench.Npac.Modify(Tn, "7735550001");
        var limit = bench.Npac.Now.AddMinutes(-30);
        bench.Link.Inject(
            LinkFault.Reject(
                m => m.Message is RangeRequest { DataType: DataType.SubscriptionVersions } r && r.Times?.End > limit,
                new(NpacErrorCode.AccessDenied)
            )
        );
        await bench.Link.RestoreAsync();
        Assert.Equal((ClientState.Incomplete, "not-ported - 0101"), (bench.Client.Status.State, bench.RouteOf()));

        await bench.AdvanceAsync(TimeSpan.FromMinutes(16));
        Assert.Equal((ClientState.Current, "ported 7735550001 5678"), (bench.Client.Status.State, bench.RouteOf()));
    }

    [Fact]
    public async Task A_record_that_changes_again_during_the_walk_keeps_its_missed_change()
    {
        await using var bench = await Bench.StartAsync(Bench.ByTime);
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.DropAsync();
        await bench.AdvanceAsync(TimeSpan.FromHours(2));
        bench.Npac.Modify(Tn, "7735550001");
        bench.Link.Inject(
            LinkFault.Delay(
                m => m.Message is RangeRequest { DataType: DataType.SubscriptionVersions },
                TimeSpan.FromSeconds(30)
            ) with
            {
                Times = 4,
            }
        );
        bench.Link.Restore();
        await bench.AdvanceUntilAsync(() =>
            bench.Client.Status is { Recovering: DataType.SubscriptionVersions, RecoveredThrough: not null }
            && bench.Trace.Count(m => m.Fate == Fate.Delayed) == 2
        );
        bench.Npac.Versions.Modify(Tn, sv => sv with { BillingId = "1" });
        await bench.Link.RestoreAsync();
        await bench.AssertCleanAuditAsync();
    }

    [Fact]
    public async Task Records_of_a_provider_that_was_added_while_offline_resolve()
    {
        await using var bench = await Bench.StartAsync();
        await bench.DropAsync();
        bench.Npac.Port(Tn, "NEW1", LrnA);
        await bench.Link.RestoreAsync();
        Assert.Equal("ported 7735550000 NEW1", bench.RouteOf());
        Assert.NotNull(await bench.Store.GetAsync(Region.Midwest, RecordKey.For(Spid.Parse("NEW1"))));
    }

    [Fact]
    public async Task A_recovery_that_stalls_past_the_npacs_timeout_still_ends_and_the_last_value_wins()
    {
        await using var bench = await Bench.StartAsync();
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.ArrangedAsync();
        bench.Link.Inject(LinkFault.Drop(m => m.Direction == Direction.ToNpac) with { Times = 1000 });
        bench.Npac.Modify(Tn, "7735550001");
        await bench.AdvanceUntilAsync(() => !bench.Account.IsAssociated);
        bench.Link.Heal();
        bench.Link.Inject(LinkFault.Delay(m => m.Message is RecoveryCompleteRequest, TimeSpan.FromSeconds(90)));
        await bench.AdvanceUntilAsync(() => bench.Trace.Any(m => m.Fate == Fate.Delayed));
        bench.Npac.Modify(Tn, "7735550002");
        await bench.Link.RestoreAsync();
        Assert.Equal("ported 7735550002 5678", bench.RouteOf());
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [InlineData(NpacInterface.Cmip)]
    [InlineData(NpacInterface.Xml)]
    public async Task A_store_from_a_file_or_a_backup_fetches_what_the_npac_believes_it_has(NpacInterface npacInterface)
    {
        using var folder = new TempFolder();
        await using var bench = await Bench.StartAsync(new() { NpacInterface = npacInterface });
        bench.Npac.Port(Range(3125550142, 2), "5678", LrnA);
        bench.Npac.Network.AddLrn("7735550009", "5678");
        await bench.ArrangedAsync();
        await using var loaded = RoutingStore.CreateInMemory();
        await loaded.LoadAsync(Region.Midwest, bench.Account.WriteFullFiles(folder["bdd"]));
        await bench.Store.BackupAsync(folder["backup"]);
        await using var restored = await RoutingStore.OpenAsync(folder["backup"]);
        bench.Npac.Port(Tn, "X204", LrnB);
        bench.Npac.Disconnect("3125550143");
        bench.Npac.Network.DeleteLrn("7735550009");
        await bench.ArrangedAsync();
        foreach (var store in new[] { loaded, restored })
        {
            await bench.Lsms.RestartAsync(store);
            await bench.AssertCleanAuditAsync();
        }
    }
}
