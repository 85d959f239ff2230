using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>The number pooling plan: recovery by time and by block range.</summary>
public class PoolingCases
{
    [Theory]
    [On(Cmip)]
    [Trait("Case", "POOL-8.1")]
    public async Task An_lsms_with_blocks_recovers_by_time_and_then_gets_what_was_queued(Wire wire)
    {
        await using var bench = await RecoverAsync(wire, blocks: true);
        Assert.Equal(
            [DataType.Providers, DataType.Network, DataType.SubscriptionVersions, DataType.Blocks, DataType.Notifications],
            bench.Trace.Of<RangeRequest>().Select(r => r.DataType).Distinct()
        );
        Assert.Equal(
            ["pooled 8725550000 X204", "pooled 8725550000 X204 (disconnected)", "pooled 8725550000 X204 (delete-pto)"],
            new[] { "3125553000", "3125551001", "3125551002" }.Select(bench.RouteOf)
        );
        Assert.All(bench.Npac.Query(new RecordQuery(RecordRange.All(RecordKind.Block))), block =>
            Assert.Empty(block.FailedProviders)
        );
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "POOL-8.2")]
    public async Task An_lsms_without_blocks_recovers_a_thousand_pooled_svs_for_each(Wire wire)
    {
        await using var bench = await RecoverAsync(wire, blocks: false);
        Change[] recovered = [.. bench.Trace.Of<RecoveryReply>().SelectMany(reply => reply.Changes)];
        Assert.DoesNotContain(recovered, change => change.Key.Kind == RecordKind.Block);
        Assert.Equal(
            1000,
            recovered.Count(change =>
                change is PutChange { Record: SubscriptionVersion { LnpType: LnpType.Pool, Tn.NpaNxxX.Value: 3125553 } }
            )
        );
        Assert.Equal(1000, recovered.Count(change => change is DeleteChange && change.Key.Number / 1000 == 3125552));
        Assert.All(new[] { "3125553000", "3125551001", "3125551002" }, tn =>
            Assert.Equal("ported 8725550000 X204", bench.RouteOf(tn))
        );
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "POOL-8.4")]
    public async Task Blocks_over_too_long_a_time_are_refused(Wire wire)
    {
        await using var bench = await MissBlocksAsync(wire);
        bench.Npac.Tunables.MaxDownloadDuration = TimeSpan.FromMinutes(10);
        await AssertRefusedAsync(
            bench,
            new(DataType.Blocks) { Times = new(bench.Npac.Now.AddMinutes(-30), bench.Npac.Now) },
            NpacErrorCode.TimeRangeInvalid
        );
        await bench.RunAsync(() => bench.Client.Recovery.RepairSinceAsync(bench.Npac.Now.AddMinutes(-30)));
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "POOL-8.5")]
    public async Task A_block_range_with_too_many_records_is_refused(Wire wire)
    {
        await using var bench = await MissBlocksAsync(wire);
        bench.Npac.Tunables.MaxDownloadRecords = 3;
        await AssertRefusedAsync(
            bench,
            new(DataType.Blocks) { Numbers = Sample.Blocks("3125550", "3125559") },
            NpacErrorCode.CriteriaTooLarge
        );
        await bench.RunAsync(() => bench.Client.Recovery.RepairAsync(Sample.Blocks("3125550", "3125559")));
        Assert.Empty((await bench.Account.AuditAsync(new() { Ranges = [Sample.Blocks("3125550", "3125559")] })).Discrepancies);
        Assert.Equal(
            6,
            (await bench.Account.AuditAsync(new() { Ranges = [Sample.Blocks("3125560", "3125569")] })).Discrepancies.Count
        );
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "POOL-8.6")]
    public async Task A_block_range_in_a_filtered_code_gives_no_data_though_a_query_shows_it(Wire wire)
    {
        await using var bench = await MissBlocksAsync(wire);
        bench.Account.SetFilter("312555", on: true);
        var (before, range) = (await bench.Store.AllAsync(), Sample.Blocks("3125550", "3125559"));
        var reply = Assert.Single(
            await bench.Client.Npac.SendInRecoveryModeAsync(new RangeRequest(DataType.Blocks) { Numbers = range })
        );
        await bench.SettleAsync();
        Assert.Empty(Assert.IsType<RecoveryReply>(reply).Changes);
        Assert.Equal(before, await bench.Store.AllAsync());
        Assert.Equal(
            [
                DownloadReason.Delete,
                DownloadReason.Delete,
                DownloadReason.Modified,
                DownloadReason.Modified,
                DownloadReason.New,
                DownloadReason.New,
            ],
            (await bench.QueryAsync(new(range))).Select(block => block.Record.DownloadReason)
        );
    }

    private static async Task<TestRegion> RecoverAsync(Wire wire, bool blocks)
    {
        var bench = await StartAsync(wire, new() { Swim = false, Blocks = blocks });
        var (npac, network) = (bench.Npac, bench.Npac.Network);
        Array.ForEach(["3125551", "3125552"], value => npac.Pool(value, "X204", LrnB));
        Array.ForEach(["3125556", "3125557"], value => network.AddNpaNxxX(value, "5678"));
        network.AddNpaNxx("872555", "X204");
        npac.Port(Range(3125551001, 2), "5678", LrnA);
        await bench.DropAsync();

        network.AddLrn("7735550001", "5678");
        network.DeleteLrn("3125550000");
        network.AddNpaNxx("773555", "5678");
        network.DeleteNpaNxx("872555");
        npac.Pool("3125553", "X204", LrnB);
        npac.Blocks.Delete("3125552");
        network.AddProvider("NEW1", "New");
        network.AddNpaNxxX("3125558", "NEW1");
        network.ModifyNpaNxxX("3125556", Start.AddDays(9));
        network.DeleteNpaNxxX("3125557");
        npac.Port("3125551000", "5678", LrnA);
        npac.Disconnect("3125551001");
        npac.PortToOriginal("3125551002");
        npac.Orders.CreateByNewProvider(new("7735550100", "X204", LrnB));
        await bench.AdvanceAsync(TimeSpan.FromMinutes(10));
        Assert.Equal(blocks, npac.Query(new RecordQuery(Sample.Blocks("3125553", "3125553")))[0].FailedProviders.Count > 0);

        bench.Link.After(
            traced => traced.Message is RangeRequest { DataType: DataType.Notifications },
            () =>
            {
                network.AddNpaNxx("773556", "5678");
                npac.Port("3125559000", "5678", LrnA);
            }
        );
        await bench.Link.RestoreAsync();
        Assert.Equal(
            ["RecoveryCompleteReply", "NXCD", "SVCD"],
            bench.Trace.Names.Where(name => name is "RecoveryCompleteReply" or "NXCD" or "SVCD")
        );
        Assert.Equal(
            "773555",
            $"{Assert.Single(bench.Trace.Of<RecoveryReply>().SelectMany(reply => reply.Notifications), first => first.NpaNxx.Npa == 773).NpaNxx}"
        );
        Assert.Equal(
            [RouteResult.Ported, RouteResult.NotPorted, RouteResult.NotPorted],
            new[] { "3125551000", "3125552000", "7735550100" }.Select(tn => bench.Lookup(tn).Result)
        );
        return bench;
    }

    /// <summary>Two blocks each are deleted, modified and added, in the code asked for and in another, with the downloads off.</summary>
    private static async Task<TestRegion> MissBlocksAsync(Wire wire)
    {
        var bench = await StartAsync(wire);
        void Each(int first, Action<string, string, string> act) => Array.ForEach([3125550 + first, 3125560 + first], value =>
            {
                act($"{value}", "5678", LrnA);
                act($"{value + 1}", "X204", LrnB);
            });
        Each(0, bench.Npac.Pool);
        Each(2, bench.Npac.Pool);
        await bench.ArrangedAsync();
        bench.Account.Profile = bench.Account.Profile with { DownloadsRoutes = false };
        Each(0, (value, _, _) => bench.Npac.Blocks.Delete(value));
        Each(2, (value, _, _) => bench.Npac.Blocks.Modify(value, WithAllAttributes));
        Each(4, bench.Npac.Pool);
        bench.Account.SetDownloads(true);
        await bench.ArrangedAsync();
        return bench;
    }

    private static async Task AssertRefusedAsync(TestRegion bench, RangeRequest request, NpacErrorCode code)
    {
        var before = await bench.Store.AllAsync();
        Assert.Equal(code, (await bench.RefusedAsync(() => bench.Client.Npac.SendInRecoveryModeAsync(request))).Code);
        Assert.True(Assert.Single(bench.Trace.Of<BindRequest>()).RecoveryMode);
        Assert.Equal(before, await bench.Store.AllAsync());
    }
}
