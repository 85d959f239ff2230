using Lsms.Npac.Simulation;
using Lsms.Store.Feed;
using static Lsms.Tests.Support.BddText;

namespace Lsms.Tests.Store;

public sealed class FeedTests : IAsyncLifetime
{
    private readonly RoutingStore _store = RoutingStore.CreateInMemory(new() { MaxFeedEntries = 200 });
    private readonly FeedCopy _copy = new("element");

    public Task InitializeAsync() => _store.ApplyAsync(Put(Code(900)), Put(Block(901)), Put(Sv(1)));

    public async Task DisposeAsync() => await _store.DisposeAsync();

    [Fact]
    public async Task An_entry_has_before_after_the_reason_and_the_route_now_in_force()
    {
        await _copy.ReadAsync(_store);
        var other = Sv(3, "3125559000");
        await _store.ApplyAsync(
            Put(Sv(2, lrn: LrnB), 1),
            Delete(SvId(2), 2, DownloadReason.DeletePto),
            Put(other, 3),
            Delete(SvId(3), 4)
        );
        Assert.Equal(
            [
                (FeedReason.New, Sv(1), Sv(2, lrn: LrnB), "ported 8725550000 5678"),
                (FeedReason.DeletePto, Sv(2, lrn: LrnB), null, "pooled 8725550000 X204 (delete-pto)"),
                (FeedReason.New, null, other, "ported 7735550000 5678"),
                (FeedReason.Delete, other, null, "not-ported - 0101 (disconnected)"),
            ],
            (await ChangesAsync()).Select(entry => (entry.Reason, entry.Before, entry.After, $"{entry.Route}"))
        );
    }

    [Fact]
    public async Task A_stopped_feed_gets_a_port_across_a_restart_until_it_confirms()
    {
        var disk = VolatileDisk.CreateStore();
        await using var before = new RoutingStore(disk.Files, new());
        await _copy.ReadAsync(before);
        await before.ApplyAsync(Put(Sv(1)));
        await _copy.ReadAsync(before, crashAfter: 1);
        await using var after = new RoutingStore(disk.AfterPowerLoss(new(0)).Files, new());
        Assert.Equal(1, Assert.Single(after.Feed.GetStatus()).Lag);
        Assert.Equal(Sv(1), Assert.Single((await _copy.ReadAsync(after)).OfType<RecordEntry>()).After);
        Assert.Empty(await _copy.ReadAsync(after));
    }

    [Fact]
    public async Task A_snapshot_is_of_one_moment_and_the_tail_follows_without_a_gap()
    {
        await _store.ApplyAsync(ManySvs(9000, 7735550000).Skip(1));
        var expected = await _store.AllAsync();
        var entries = new List<FeedEntry>();
        await foreach (var entry in (await _store.Feed.SubscribeAsync("element")).ReadAsync(new() { Follow = false }))
        {
            entries.Add(entry);
            if (entries.Count == 10)
            {
                await _store.ApplyAsync(
                    Delete(SvId(9000), 1),
                    Modify(SvId(8999), RecordField.Lrn, LrnB, 1),
                    Put(Sv(-1, "7735559500"), 1)
                );
            }
        }

        Assert.Equal(SnapshotReason.NewSubscriber, Assert.IsType<SnapshotStart>(entries[0]).Reason);
        Assert.Equal(
            expected,
            entries.TakeWhile(entry => entry is not SnapshotEnd).OfType<RecordEntry>().Select(entry => entry.After)
        );
        Assert.Equal(
            [9000, 8999, -1],
            entries.SkipWhile(entry => entry is not SnapshotEnd).OfType<RecordEntry>().Select(entry => entry.Key.Id)
        );
    }

    [Fact]
    public async Task A_subscriber_that_fell_behind_is_told_so_and_gets_a_snapshot()
    {
        await _copy.ReadAsync(_store);
        await _store.ApplyAsync([Delete(SvId(1), 1), .. ManySvs(1000, 7735550000, minutes: 2).Skip(1)]);
        await _store.ApplyAsync();
        Assert.Equal(SnapshotReason.FellBehind, Assert.IsType<SnapshotStart>((await _copy.ReadAsync(_store))[0]).Reason);
        Assert.Equal((await _store.AllAsync()).ToHashSet(), _copy.Records.Values.ToHashSet());
    }

    [Fact]
    public async Task A_load_and_a_migration_each_take_one_entry_and_resend_only_what_they_touched()
    {
        using var folder = new TempFolder();
        await _copy.ReadAsync(_store);
        await _store.LoadAsync(
            Region.Midwest,
            [
                folder.Write(
                    Full(2, "773555-773555"),
                    Rows(5000, 7735550000, "7735550001").Replace("\r", "\r9", StringComparison.Ordinal)[..^1]
                ),
            ]
        );
        await _store.MigrateAsync(
            Region.Midwest,
            [folder.Write("SIC-SMURF-LRN.5678.X204.03-06-2026000000", "5678|X204|7735550001")]
        );
        Assert.Equal(2, _store.Feed.GetStatus()[0].Lag);
        Assert.Equal(
            [new RegionRange(Region.Midwest, Tns("7735550000", "7735554999"))],
            (await _copy.ReadAsync(_store)).OfType<SnapshotStart>().SelectMany(start => start.Ranges).Distinct()
        );
        Assert.Equal((await _store.AllAsync()).ToHashSet(), _copy.Records.Values.ToHashSet());
    }

    [Fact]
    public async Task Changing_a_filter_backfills_and_withdraws()
    {
        await _store.ApplyAsync(Put(Sv(2, "7735550001")), Put(Sv(3, "8725550001")));
        await _store.Feed.SubscribeAsync(
            "element",
            new() { Codes = [new(312555), new(872555)], Kinds = [RecordKind.SubscriptionVersion] }
        );
        Assert.Equal([1, 3], (await ChangesAsync()).Select(entry => entry.Key.Id));
        await _store.Feed.SubscribeAsync(
            "element",
            new() { Codes = [new(773555), new(872555)], Kinds = [RecordKind.SubscriptionVersion] }
        );
        Assert.Equal(
            [(1, FeedReason.Withdrawn), (2, FeedReason.Backfill)],
            (await ChangesAsync()).Select(entry => (entry.Key.Id, entry.Reason))
        );
    }

    [Fact]
    public async Task A_number_that_ports_away_from_a_filtered_provider_is_withdrawn()
    {
        await _store.Feed.SubscribeAsync("element", new() { Providers = [Spid.Parse("5678")], Regions = [Region.Midwest] });
        await _copy.ReadAsync(_store);
        await _store.ApplyAsync(Put(Sv(2, lrn: LrnB, spid: "X204"), 1), Put(Sv(3, "3125550143", LrnB, "X204"), 1));
        await _store.ApplyAsync(new ChangeBatch(Region.Canada, [Put(Sv(1, "4165550100"))]));
        var entry = Assert.Single(await ChangesAsync());
        Assert.Equal((FeedReason.Withdrawn, Sv(1), null), (entry.Reason, entry.Before, entry.After));
    }

    [Fact]
    public async Task Override_point_codes_go_before_a_records_own_and_defaults_after()
    {
        DpcSsn own = new(new(1, 1, 1), 1),
            over = new(new(2, 2, 2), 2),
            under = new(new(3, 3, 3), 3);
        await _store.ApplyAsync(Put(Sv(1) with { Routing = Sv(1).Routing with { Class = own, Lidb = own } }, 1));
        await _copy.ReadAsync(_store);
        var defaults = new PointCodeSet { Lidb = under, Cnam = under };
        await _store.Feed.SubscribeAsync(
            "element",
            new()
            {
                DefaultPointCodes = new Dictionary<NpaNxx, PointCodeSet> { [new(312555)] = defaults },
                OverridePointCodes = new Dictionary<Lrn, PointCodeSet> { [Lrn.Parse(LrnA)] = new() { Class = over } },
            }
        );
        var entries = await ChangesAsync();
        Assert.Equal(
            Sv(1).Routing with
            {
                Class = over,
                Lidb = own,
                Cnam = under,
            },
            entries.Single(entry => entry.After is SubscriptionVersion).Route?.Routing
        );
        Assert.Equal(defaults, entries.Single(entry => entry.After is NpaNxxRecord).DefaultPointCodes);
    }

    [Fact]
    public async Task A_following_stream_wakes_for_a_commit_and_a_stalled_one_holds_nothing_up()
    {
        await _copy.ReadAsync(_store);
        await using var stream = (await _store.Feed.SubscribeAsync("element")).ReadAsync().GetAsyncEnumerator();
        var next = stream.MoveNextAsync();
        Assert.False(next.IsCompleted);
        await _store.ApplyAsync(Delete(SvId(1), 1));
        Assert.True(await next);
        Assert.Equal([ChangeOutcome.Applied], await _store.ApplyAsync(Put(Sv(2, activated: 2), 2)));
        Assert.Equal(FeedReason.Delete, Assert.IsType<RecordEntry>(stream.Current).Reason);
    }

    [Fact]
    public async Task An_element_audit_finds_what_was_altered_and_sends_only_those_repairs()
    {
        await _store.ApplyAsync(ManySvs(20_000, 7735550000, step: 2).Skip(1));
        await _copy.ReadAsync(_store);
        _copy.Apply(new RecordEntry(Region.Midwest, Sv(500, "7735550998").Key, default) { After = Sv(500, "7735550998", LrnB) });
        _copy.Apply(new RecordEntry(Region.Midwest, Sv(7, "9995550000").Key, default) { After = Sv(7, "9995550000") });
        _copy.Apply(new RecordEntry(Region.Midwest, Block(901).Key, default));
        var result = await (await _store.Feed.SubscribeAsync("element")).AuditAsync(new Element(_copy));
        Assert.Equal((20_001, 3), (result.Records, result.Repairs));
        Assert.InRange(result.ChecksumsExchanged, 1, 600);
        Assert.Equal((await _store.AllAsync()).ToHashSet(), _copy.Records.Values.ToHashSet());
    }

    [Fact]
    public async Task Svs_and_blocks_are_found_by_lrn_and_by_provider()
    {
        await _store.ApplyAsync(
            Put(Sv(2, "7735550001", LrnB, "X204")),
            Put(Sv(3, "7735550002", "8725550001", "X204")),
            Put(Sv(4, "7735550003", LrnB, "X204")),
            Delete(SvId(4), 1)
        );
        Assert.Equal(
            [2, 901],
            await _store.QueryAsync(Region.Midwest, new() { Lrn = Lrn.Parse(LrnB) }).Select(record => record.Id).ToListAsync()
        );
        Assert.Equal(
            [2, 3, 901],
            await _store.QueryAsync(Region.Midwest, new() { Spid = Spid.Parse("X204") }).Select(record => record.Id).ToListAsync()
        );
    }

    private async Task<RecordEntry[]> ChangesAsync() => [.. (await _copy.ReadAsync(_store)).OfType<RecordEntry>()];

    private sealed class Element(FeedCopy copy) : INetworkElement
    {
        public Task<IReadOnlyList<RangeChecksum>> GetChecksumsAsync(
            Region region,
            IReadOnlyList<RecordRange> ranges,
            CancellationToken cancellationToken
        ) =>
            Task.FromResult<IReadOnlyList<RangeChecksum>>([
                .. ranges.Select(range => In(region, range).Values.Aggregate(default(RangeChecksum), (sum, one) => sum.Add(one))),
            ]);

        public Task<IReadOnlyDictionary<long, long>> GetRecordChecksumsAsync(
            Region region,
            RecordRange range,
            CancellationToken cancellationToken
        ) => Task.FromResult<IReadOnlyDictionary<long, long>>(In(region, range));

        public Task RepairAsync(IReadOnlyList<RecordEntry> repairs, CancellationToken cancellationToken)
        {
            repairs.ToList().ForEach(copy.Apply);
            return Task.CompletedTask;
        }

        private Dictionary<long, long> In(Region region, RecordRange range) =>
            copy
                .Records.Where(pair => pair.Key.Region == region && range.Contains(pair.Value.Key))
                .ToDictionary(pair => pair.Key.Number, pair => RecordChecksum.Of((RoutingRecord)pair.Value));
    }
}
