using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Moq;

namespace Lsms.Tests.Client;

public class DownloadTests
{
    [Fact]
    public async Task Rule_1_a_download_is_answered_only_once_the_store_has_it()
    {
        await using var real = RoutingStore.CreateInMemory();
        var store = new GatedStore(real);
        await using var bench = await Bench.StartAsync(store: store.Object);
        bench.Npac.Port("3125550100", "5678", LrnA);
        await bench.ArrangedAsync();
        var namesAtCommit = new List<string>();
        store.BeforeApply = async () =>
        {
            await Task.Yield();
            namesAtCommit.AddRange(bench.Trace.Names);
        };
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.SettleAsync();
        Assert.Equal(["SVCD"], namesAtCommit);
        Assert.Equal(["SVCD", "DNLR"], bench.Trace.Names);
    }

    [Fact]
    public async Task Rule_1_a_full_disk_sends_no_success_and_recovery_brings_the_record_later()
    {
        var disk = Lsms.Npac.Simulation.VolatileDisk.CreateStore();
        await using var store = new RoutingStore(disk.Files, new());
        await using var bench = await Bench.StartAsync(store: store);
        bench.Npac.Port("3125550100", "5678", LrnA);
        await bench.ArrangedAsync();
        disk.Capacity = disk.Length;
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.AdvanceAsync(TimeSpan.FromMinutes(10));
        Assert.Empty(bench.Trace.Names.Intersect(["DNLR", "SwimResults", "RecoveryComplete"]));
        Assert.Equal(StoreError.DiskFailure, Assert.IsType<StoreException>(bench.Client.Status.Error).Error);

        disk.Capacity = long.MaxValue;
        await bench.Link.RestoreAsync();
        Assert.Equal("ported 7735550000 5678", bench.RouteOf());
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [InlineData(NpacInterface.Cmip)]
    [InlineData(NpacInterface.Xml)]
    public async Task Rule_5_a_modify_of_an_unknown_sv_makes_the_client_fetch_it(NpacInterface npacInterface)
    {
        await using var bench = await Bench.StartAsync(new() { NpacInterface = npacInterface });
        bench.Npac.Port("3125550100", "5678", LrnA);
        bench.Account.SetDownloads(false);
        bench.Npac.Port(Range(3125550140, 5), "5678", LrnA);
        bench.Account.SetDownloads(true);
        await bench.ArrangedAsync();
        bench.Npac.Versions.Modify("3125550140", sv => sv with { BillingId = "1" });
        bench.Npac.Versions.Modify(Range(3125550141, 4), sv => sv with { BillingId = "2" });
        await bench.SettleAsync();
        Assert.Contains("SVQQ", bench.Trace.Names);
        Assert.All(bench.Trace.Of<Reply>(), reply => Assert.Null(reply.Error));
        await bench.AssertCleanAuditAsync();
    }

    [Fact]
    public async Task Rule_5_a_modify_whose_record_cannot_be_fetched_is_reported_as_failed_without_its_number_in_the_log()
    {
        var logs = new FakeLogCollector();
        using var loggers = LoggerFactory.Create(builder => builder.AddProvider(new FakeLoggerProvider(logs)));
        await using var bench = await Bench.StartAsync(Bench.Xml, client: options => options with { LoggerFactory = loggers });
        bench.Account.SetDownloads(false);
        bench.Npac.Port(Tn, "5678", LrnA);
        bench.Account.SetDownloads(true);
        bench.Account.FailNext(request => request is QueryRequest, new(NpacErrorCode.AccessDenied));
        bench.Npac.Versions.Modify(Tn, sv => sv with { BillingId = "1" });
        await bench.SettleAsync();
        Assert.Equal("not-covered - -", bench.RouteOf());
        Assert.Equal([bench.Account.Spid], Assert.Single(bench.Npac.Query(Tn)).FailedProviders);
        Assert.DoesNotContain(Tn, Assert.Single(logs.GetSnapshot(), log => log.Id.Id == 7).Message);
    }

    [Fact]
    public async Task A_broadcast_that_is_sent_again_gives_two_successes_one_record_and_one_feed_entry()
    {
        await using var bench = await Bench.StartAsync();
        bench.Npac.Port("3125550100", "5678", LrnA);
        await bench.ArrangedAsync();
        var copy = new Lsms.Npac.Simulation.FeedCopy("element");
        await copy.ReadAsync(bench.Store);
        bench.Link.Inject(LinkFault.Delay(message => message.Name == "DNLR", TimeSpan.FromMinutes(3)));
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.AdvanceAsync(TimeSpan.FromMinutes(10));
        Assert.Equal(["SVCD", "DNLR", "SVCD", "DNLR"], bench.Trace.Names);
        Assert.All(bench.Trace.Of<Reply>(), reply => Assert.Null(reply.Error));
        Assert.Single((await copy.ReadAsync(bench.Store)).OfType<Lsms.Store.Feed.RecordEntry>());
        Assert.Equal(2, bench.Store.CountOf());
    }

    [Fact]
    public async Task Downloads_that_wait_together_share_a_commit_and_a_full_queue_loses_none()
    {
        await using var real = RoutingStore.CreateInMemory();
        var (store, commits) = (new GatedStore(real), 0);
        await using var bench = await Bench.StartAsync(store: store.Object, client: options =>
            options with
            {
                MaxQueuedMessages = 10,
            }
        );
        store.BeforeApply = async () =>
        {
            commits++;
            await Task.Yield();
        };
        await bench.RunAsync(() => Task.FromResult(Enumerable.Range(0, 500).All(i => Port($"{3125550000 + i}"))));
        Assert.Equal(500, real.CountOf());
        Assert.InRange(commits, 500 / 11, 200);
        await bench.AssertCleanAuditAsync();

        bool Port(string tn)
        {
            bench.Npac.Port(tn, "5678", LrnA);
            return true;
        }
    }

    [Fact]
    public async Task Xml_messages_that_repeat_and_overtake_each_other_end_right()
    {
        await using var bench = await Bench.StartAsync(Bench.Xml);
        bench.Npac.Port(Range(3125550142, 2), "5678", LrnA);
        await bench.ArrangedAsync();
        bench.Link.Inject(LinkFault.Drop(message => message.Name is "SVMD" or "SVDD") with { Times = 2 });
        bench.Link.Inject(LinkFault.Duplicate(message => message.Name == "SVCD"));
        bench.Npac.Modify(Tn, "7735550001");
        bench.Npac.Disconnect("3125550143");
        bench.Npac.Versions.Modify(Tn, sv => sv with { BillingId = "1" });
        bench.Npac.Port("3125550143", "X204", LrnB);
        await bench.AdvanceAsync(TimeSpan.FromMinutes(3));
        Assert.Equal(["ported 7735550001 5678", "ported 8725550000 X204"], [bench.RouteOf(), bench.RouteOf("3125550143")]);
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [InlineData(true, "not-ported - 0101 (delete-pto)")]
    [InlineData(false, "not-ported - 0101 (disconnected)")]
    public async Task Delete_pto_follows_the_indicator_in_downloads_resends_queries_and_files(bool indicator, string expected)
    {
        using var folder = new TempFolder();
        await using var bench = await Bench.StartAsync(Bench.Xml with { DeletePto = indicator, RetriesUntilAnswered = false });
        bench.Npac.Port(Range(3125550140, 4), "5678", LrnA);
        bench.Npac.PortToOriginal("3125550140");
        await bench.DropAsync();
        bench.Npac.PortToOriginal(Range(3125550141, 3));
        await bench.AdvanceAsync(TimeSpan.FromMinutes(10));
        await bench.Link.RestoreAsync();
        bench.Npac.Versions.Resend("3125550141");
        await bench.RunAsync(() => bench.Client.Recovery.RepairAsync(Tns("3125550142")));
        Assert.Equal(
            [expected, expected, expected, "ported 7735550000 5678"],
            Enumerable.Range(140, 4).Select(line => bench.RouteOf($"3125550{line}"))
        );
        await bench.Store.LoadAsync(Region.Midwest, bench.Account.WriteTimeRangeFiles(folder.Path, Start));
        Assert.Equal(expected, bench.RouteOf("3125550143"));
    }

    /// <summary>A real store behind a mock of the seam, with a hook before each commit.</summary>
    private sealed class GatedStore : Mock<IRoutingStore>
    {
        public GatedStore(RoutingStore real)
        {
            Setup(s => s.GetCursorsAsync(It.IsAny<Region>(), It.IsAny<CancellationToken>())).Returns(real.GetCursorsAsync);
            Setup(s => s.ReadAsync(It.IsAny<Region>(), It.IsAny<RecordRange>(), It.IsAny<CancellationToken>()))
                .Returns(real.ReadAsync);
            Setup(s => s.ApplyAsync(It.IsAny<ChangeBatch>(), It.IsAny<CancellationToken>()))
                .Returns((ChangeBatch batch, CancellationToken _) => ApplyAsync(real, batch));
        }

        public Func<Task> BeforeApply { get; set; } = () => Task.CompletedTask;

        private async ValueTask<IReadOnlyList<ChangeOutcome>> ApplyAsync(RoutingStore real, ChangeBatch batch)
        {
            await BeforeApply();
            return await real.ApplyAsync(batch);
        }
    }

    [Theory]
    [InlineData(NpacInterface.Cmip)]
    [InlineData(NpacInterface.Xml)]
    public async Task Records_are_fetched_although_more_downloads_wait_than_the_inbox_holds(NpacInterface npacInterface)
    {
        await using var bench = await Bench.StartAsync(new() { NpacInterface = npacInterface }, client: options =>
            options with
            {
                MaxQueuedMessages = 10,
            }
        );
        bench.Account.SetDownloads(false);
        bench.Npac.Port(Range(3125550000, 100), "5678", LrnA);
        bench.Account.SetDownloads(true);
        await bench.ArrangedAsync();
        await bench.RunAsync(() =>
        {
            for (long tn = 3125550000; tn < 3125550100; tn++)
            {
                bench.Npac.Versions.Modify($"{tn}", sv => sv with { BillingId = "1" });
            }

            return Task.CompletedTask;
        });
        await bench.SettleAsync();
        Assert.Equal((100, ClientState.Current), (bench.Store.CountOf(), bench.Client.Status.State));
    }
}
