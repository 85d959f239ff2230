using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>ITP 1.1, 1.5, 1.7 and 3.1: SWIM and linked replies.</summary>
public class SwimCases
{
    private const string None = "none";
    private const string OneReply = "one reply";
    private const string Linked = "linked";
    private const string MoreData = "more data";
    private const string Overflow = "over the SWIM maximum";

    [Theory]
    [On(Cmip, With = [None, OneReply, Linked, MoreData, Overflow])]
    [Trait("Case", "MOC.LSMS.CAP.ACT.SWIM.lnpNetwork.lnpDownload")]
    public async Task Network_data(Wire wire, string size)
    {
        await using var bench = await StartAsync(wire);
        var (network, later) = (bench.Npac.Network, Start.AddDays(9));
        Array.ForEach(["773200", "773201"], code => network.AddNpaNxx(code, "5678", Start.AddDays(5)));
        Array.ForEach(["3125550", "3125551"], value => network.AddNpaNxxX(value, "5678"));
        await AssertSwimAsync(bench, DataType.Network, size, blockingFactor: 10, count =>
        {
            network.AddNpaNxx("773202", "5678");
            network.ModifyNpaNxx("773200", later);
            network.DeleteNpaNxx("773201");
            network.AddNpaNxxX("3125552", "5678");
            network.ModifyNpaNxxX("3125550", later);
            network.DeleteNpaNxxX("3125551");
            network.DeleteLrn(LrnB);
            Enumerable.Range(1, count - 7).ToList().ForEach(i => network.AddLrn($"{7735550000 + i}", "5678"));
        });
    }

    [Theory]
    [On(Cmip, With = [None, OneReply, Linked, MoreData, Overflow])]
    [Trait("Case", "MOC.LSMS.CAP.ACT.SWIM.lnpSubscriptions.lnpDownload")]
    public async Task Svs_at_the_largest_blocking_factor(Wire wire, string size)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Port(Range(3125559998, 2), "5678", LrnA);
        await AssertSwimAsync(bench, DataType.SubscriptionVersions, size, blockingFactor: 2000, count =>
        {
            bench.Npac.Versions.Modify("3125559998", WithAllAttributes);
            bench.Npac.Disconnect("3125559999");
            bench.Npac.Port(Range(3125550000, count - 2), "5678", LrnA);
        });
    }

    [Theory]
    [On(Cmip, With = [None, OneReply, Linked])]
    [Trait("Case", "MOC.LSMS.CAP.ACT.SWIM.lnpNotificationRecovery")]
    public async Task Notifications_at_the_largest_blocking_factor(Wire wire, string size)
    {
        await using var bench = await StartAsync(wire);
        var (notified, expected) = (0, 0);
        bench.Client.FirstPort += (_, _) => notified++;
        bench.Npac.Tunables.MaxDownloadNotifications = 5000;
        string[] codes = [.. Enumerable.Range(0, size == None ? 0 : 2001).Select(i => $"{773 + (i / 800)}{200 + (i % 800)}")];
        Array.ForEach(codes, code => bench.Npac.Network.AddNpaNxx(code, "5678"));
        await AssertSwimAsync(bench, DataType.Notifications, size, blockingFactor: 2000, count =>
            Array.ForEach(codes[..(expected = count)], code =>
                bench.Npac.Orders.CreateByNewProvider(new($"{code}0000", "5678", LrnA))
            )
        );
        Assert.Equal(expected, notified);
    }

    [Theory]
    [On(Cmip, With = [None, OneReply, Linked, MoreData, Overflow])]
    [Trait("Case", "MOC.LSMS.VAL.SWIM.lnpDownload-NumberPoolBlock")]
    public async Task Blocks(Wire wire, string size)
    {
        await using var bench = await StartAsync(wire);
        await AssertSwimAsync(bench, DataType.Blocks, size, blockingFactor: 3, count =>
            Enumerable.Range(0, count).ToList().ForEach(i => bench.Npac.Pool($"{3125550 + i}", "X204", LrnB))
        );
    }

    [Theory]
    [On(Cmip, With = [None, OneReply, Linked, MoreData, Overflow])]
    [Trait("Case", "MOC.LSMS.CAP.ACT.SWIM.lnpNetwork.lnpDownload@NANC352")]
    public async Task Providers_by_swim_then_by_time_and_by_spid(Wire wire, string size)
    {
        await using var bench = await StartAsync(wire);
        await AssertSwimAsync(bench, DataType.Providers, size, blockingFactor: 3, count => AddProviders(bench, count));
        foreach (
            var request in new RangeRequest[]
            {
                new(DataType.Providers) { Times = new(Start.AddHours(12), bench.Npac.Now) },
                new(DataType.Providers) { Spid = Spid.Parse("5678") },
            }
        )
        {
            var replies = await bench.Client.Npac.SendInRecoveryModeAsync(request);
            Assert.Equal(
                request.Spid is null ? bench.Store.CountOf(RecordKind.Provider) : 1,
                replies.Cast<RecoveryReply>().Sum(reply => reply.Changes.Count)
            );
            await bench.SettleAsync();
        }
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.CAP.ACT.lnpNetwork.lnpDownload")]
    public Task Providers_without_swim_or_linked_replies(Wire wire) =>
        AssertProvidersByTimeAsync(wire, linked: false, types: false);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.CAP.ACT.LINK.lnpNetwork.lnpDownload")]
    public Task Providers_in_linked_replies_without_swim(Wire wire) =>
        AssertProvidersByTimeAsync(wire, linked: true, types: false);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.CAP.ACT.lnpNetwork.lnpDownload@NANC357")]
    public Task Providers_with_their_types_in_one_reply(Wire wire) =>
        AssertProvidersByTimeAsync(wire, linked: false, types: true);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.CAP.ACT.LINK.lnpNetwork.lnpDownload@NANC357")]
    public Task Providers_with_their_types_in_linked_replies(Wire wire) =>
        AssertProvidersByTimeAsync(wire, linked: true, types: true);

    [Theory]
    [On(Cmip, With = [1, 3])]
    [Trait("Case", "MOC.LSMS.INV.ACT.SWIM.lnpSubscriptions.lnpDownload")]
    public async Task A_failed_answer_is_asked_for_again_and_then_by_time(Wire wire, int failures)
    {
        await using var bench = await StartAsync(wire);
        await bench.DropAsync();
        bench.Npac.Port(Tn, "5678", LrnA);
        Enumerable
            .Range(0, failures)
            .ToList()
            .ForEach(_ =>
                bench.Account.FailNext(
                    m => m is SwimRequest { DataType: DataType.SubscriptionVersions },
                    new(NpacErrorCode.Failed)
                )
            );
        await bench.Link.RestoreAsync();
        Assert.Equal(
            (failures, failures == 3),
            (
                bench.Trace.Of<Reply>().Count(reply => reply.Error?.Code == NpacErrorCode.Failed),
                bench.Trace.Of<RangeRequest>().Count > 0
            )
        );
        Assert.Equal((ClientState.Current, "ported 7735550000 5678"), (bench.Client.Status.State, bench.RouteOf()));
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.SWIM.ID.lnpSubscriptions.lnpDownload")]
    public async Task A_wrong_action_id_fails_and_the_lsms_starts_the_list_over(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        Assert.Equal(
            NpacErrorCode.Failed,
            (
                await bench.RefusedAsync(() =>
                    bench.Client.Npac.SendInRecoveryModeAsync(
                        new SwimRequest(DataType.SubscriptionVersions) { ActionId = 999_999 }
                    )
                )
            ).Code
        );

        await bench.DropAsync();
        bench.Npac.Tunables.LinkedRepliesMaximum = 2;
        bench.Npac.Port(Range(3125550140, 3), "5678", LrnA);
        bench.Account.FailNext(
            m => m is SwimRequest { DataType: DataType.SubscriptionVersions, ActionId: not null },
            new(NpacErrorCode.Failed)
        );
        await bench.Link.RestoreAsync();
        Assert.Equal(
            [false, true, false, true],
            bench
                .Trace.Of<SwimRequest>()
                .Where(r => r.DataType == DataType.SubscriptionVersions)
                .Select(r => r.ActionId is not null)
        );
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.SWIM.NORM.lnpNetwork.lnpDownload")]
    public Task Network_data_outside_recovery_mode_fails(Wire wire) => AssertFailsInNormalModeAsync(wire, DataType.Network);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.SWIM.NORM.lnpNotificationRecovery")]
    public Task Notifications_outside_recovery_mode_fail(Wire wire) => AssertFailsInNormalModeAsync(wire, DataType.Notifications);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.SWIM.NORM.lnpSubscriptions.lnpDownload")]
    public Task Svs_outside_recovery_mode_fail(Wire wire) => AssertFailsInNormalModeAsync(wire, DataType.SubscriptionVersions);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.SWIM.NORM.lnpDownload-NumberPoolBlock")]
    public Task Blocks_outside_recovery_mode_fail(Wire wire) => AssertFailsInNormalModeAsync(wire, DataType.Blocks);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.SWIM.NORM.lnpNetwork.lnpDownload@NANC352")]
    public Task Providers_outside_recovery_mode_fail(Wire wire) => AssertFailsInNormalModeAsync(wire, DataType.Providers);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "A2A.LSMS.VAL.MISC.ACTION.SWIM.resync")]
    public Task A_whole_resynchronization_without_provider_data(Wire wire) =>
        AssertResynchronizationAsync(wire, providers: false);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "A2A.LSMS.VAL.MISC.ACTION.SWIM.resync@NANC352")]
    public Task A_whole_resynchronization_with_provider_data(Wire wire) => AssertResynchronizationAsync(wire, providers: true);

    private static void AddProviders(TestRegion bench, int count) =>
        Enumerable
            .Range(0, count)
            .ToList()
            .ForEach(i => bench.Npac.Network.AddProvider($"P{i:D3}", $"Provider {i}", ProviderType.Wireless));

    /// <summary>Misses one more record than each limit in turn, and checks the shape of the answers.</summary>
    private static async Task AssertSwimAsync(TestRegion bench, DataType type, string size, int blockingFactor, Action<int> miss)
    {
        var (tunables, full) = (bench.Npac.Tunables, blockingFactor);
        (tunables.BlockingFactor, tunables.LinkedRepliesMaximum, tunables.SwimMaximum) = (full, 2 * full, 3 * full);
        var (count, replies) = size switch
        {
            None => (0, new[] { "0" }),
            OneReply => (full, [$"{full}"]),
            Linked => (full + 1, [$"{full} linked", "1 linked", "0"]),
            MoreData => ((2 * full) + 1, [$"{full} linked more", $"{full} linked more", "0 more", "1"]),
            _ => ((3 * full) + 1, [$"{full} linked more", $"{full} linked more", "0 more", $"{full}"]),
        };
        await bench.DropAsync();
        (count > 0 ? miss : null)?.Invoke(count);
        await bench.Link.RestoreAsync();

        RecoveryReply[] answers =
        [
            .. bench
                .Trace.Where(traced => (traced.Request as SwimRequest)?.DataType == type)
                .Select(traced => (RecoveryReply)traced.Message),
        ];
        Assert.Equal(
            replies,
            answers.Select(a =>
                $"{a.Changes.Count + a.Notifications.Count}{(a.IsLinked ? " linked" : "")}{(a.MoreData ? " more" : "")}"
            )
        );
        Assert.Equal(
            answers.Select(answer => answer.ActionId).OfType<int>().Distinct(),
            bench
                .Trace.Select(traced =>
                    traced.Message switch
                    {
                        SwimRequest r when r.DataType == type => r.ActionId,
                        SwimResults r when r.DataType == type => r.ActionId,
                        _ => null,
                    }
                )
                .OfType<int>()
        );
        var stopTime = (
            bench.Trace.SingleOrDefault(traced => (traced.Request as SwimResults)?.DataType == type)?.Message as SwimResultsReply
        )?.StopTime;
        var byTime = bench.Trace.Of<RangeRequest>().FirstOrDefault(request => request.DataType == type)?.Times?.Start;
        Assert.Equal(
            (size == Overflow, size == Overflow),
            (stopTime is not null, byTime <= stopTime && byTime > stopTime?.AddSeconds(-2))
        );
        Assert.Equal((0, "RecoveryCompleteReply"), (bench.Account.SwimCount(type), bench.Trace.Names[^1]));
        await bench.AssertCleanAuditAsync();
    }

    private static async Task AssertProvidersByTimeAsync(Wire wire, bool linked, bool types)
    {
        await using var bench = await StartAsync(
            wire,
            new()
            {
                Swim = false,
                LinkedReplies = linked,
                ProviderType = types,
            }
        );
        await bench.DropAsync();
        AddProviders(bench, 60);
        await bench.Link.RestoreAsync();
        Assert.Equal(
            linked ? [50, 14, 0] : [64],
            bench
                .Trace.Where(traced => traced.Request is RangeRequest { DataType: DataType.Providers })
                .Select(traced => ((RecoveryReply)traced.Message).Changes.Count)
        );
        Assert.Equal(
            types ? ProviderType.Wireless : null,
            (await bench.Lsms.StoredAsync<ServiceProvider>(RecordKey.For(Spid.Parse("P059"))))!.Type
        );
        await bench.AssertCleanAuditAsync();
    }

    private static async Task AssertFailsInNormalModeAsync(Wire wire, DataType type)
    {
        await using var bench = await StartAsync(wire);
        Assert.Equal(
            NpacErrorCode.Failed,
            (await bench.RefusedAsync(() => bench.Client.Npac.SendAsync(new SwimRequest(type)))).Code
        );
        Assert.Equal(["Swim", "SwimReply"], bench.Trace.Names);
        Assert.Equal(ClientState.Current, bench.Client.Status.State);
    }

    private static async Task AssertResynchronizationAsync(Wire wire, bool providers)
    {
        await using var bench = await StartAsync(wire, new() { ProviderRecovery = providers });
        await bench.DropAsync();
        bench.Npac.Tunables.SwimMaximum = 5;
        bench.Npac.Pool("3125557", "NEW1", "7085550000");
        bench.Npac.Port(Range(3125550140, 8), "5678", LrnA);
        await bench.Link.RestoreAsync();
        string[] expected =
        [
            "Bind 1234 in recovery mode",
            "Swim Providers",
            .. providers ? ["SwimResults Providers"] : Array.Empty<string>(),
            "Swim Network",
            "SwimResults Network",
            "Swim SubscriptionVersions",
            "SwimResults SubscriptionVersions",
            "Range SubscriptionVersions",
            "Swim Blocks",
            "SwimResults Blocks",
            "Swim Notifications",
            "SwimResults Notifications",
            "RecoveryComplete",
        ];
        Assert.Equal(
            expected,
            bench
                .Trace.Where(traced => traced.Direction == Direction.ToNpac)
                .Select(traced => traced.Summary.Split(" action")[0].Split(" 2026")[0])
        );
        Assert.Equal(providers ? 0 : 1, (await bench.Npac.AuditAsync()).Discrepancies.Count);
        Assert.Equal(
            ["ported 7735550000 5678", "pooled 7085550000 NEW1"],
            [bench.RouteOf("3125550147"), bench.RouteOf("3125557000")]
        );
    }
}
