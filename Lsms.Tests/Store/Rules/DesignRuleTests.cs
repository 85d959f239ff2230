using Lsms.Store.Feed;
using Microsoft.Extensions.Time.Testing;

namespace Lsms.Tests.Store;

public sealed class DesignRuleTests : IAsyncLifetime
{
    private readonly RoutingStore _store = RoutingStore.CreateInMemory();

    public static TheoryData<string> ContractChecks => [.. StoreContract.Checks];

    public Task InitializeAsync() => _store.ApplyAsync(Put(Code(900)));

    public async Task DisposeAsync() => await _store.DisposeAsync();

    [Theory]
    [MemberData(nameof(ContractChecks))]
    public async Task The_store_keeps_the_contract(string check)
    {
        await using var empty = RoutingStore.CreateInMemory();
        Assert.Null(await Record.ExceptionAsync(() => StoreContract.RunAsync(check, empty)));
    }

    [Fact]
    public async Task Rule_2_a_repeated_change_has_no_effect_and_no_second_feed_entry()
    {
        var copy = new Lsms.Npac.Simulation.FeedCopy("element");
        await copy.ReadAsync(_store);
        Change[] changes =
        [
            Put(Sv(1), 1),
            Modify(SvId(1), RecordField.Lrn, LrnB, 2),
            Put(Sv(2, "3125550143"), 3),
            Delete(SvId(2), 4),
        ];
        Assert.All(await _store.ApplyAsync(changes), outcome => Assert.Equal(ChangeOutcome.Applied, outcome));
        Assert.DoesNotContain(ChangeOutcome.Applied, await _store.ApplyAsync([.. changes, .. changes.Reverse()]));
        Assert.Equal("ported 8725550000 5678", _store.RouteOf());
        Assert.Equal(4, (await copy.ReadAsync(_store)).OfType<RecordEntry>().Count());
    }

    [Fact]
    public async Task Rule_3_newer_wins_by_time_across_an_id_wrap()
    {
        await _store.ApplyAsync(Put(Sv(int.MinValue, lrn: LrnB, activated: 2), 2));
        Assert.Equal([ChangeOutcome.Stale], await _store.ApplyAsync(Put(Sv(int.MaxValue, activated: 1), 1)));
        Assert.Equal(int.MinValue, _store.Lookup(PhoneNumber.Parse(Tn)).RecordId);
    }

    [Fact]
    public async Task Rule_3_an_id_that_is_used_again_belongs_to_its_new_number()
    {
        await _store.ApplyAsync(
            Put(Sv(1), 1),
            Put(Sv(1, "3125559000", activated: 5), 5),
            Modify(SvId(1), RecordField.Lrn, LrnB, 6)
        );
        Assert.Equal(["not-ported - 0101", "ported 8725550000 5678"], [_store.RouteOf(), _store.RouteOf("3125559000")]);
    }

    [Fact]
    public async Task Rule_3_a_late_create_of_a_deleted_sv_still_ends_the_sv_before_it()
    {
        await _store.ApplyAsync(Put(Sv(1), 1), Delete(SvId(2), 3, DownloadReason.DeletePto), Put(Sv(2, activated: 2), 2));
        Assert.Equal("not-ported - 0101 (delete-pto)", _store.RouteOf());
    }

    [Fact]
    public async Task Rule_4_a_resent_delete_of_the_earlier_sv_leaves_the_newer_alone()
    {
        await _store.ApplyAsync(Put(Sv(1), 1), Put(Sv(2, lrn: LrnB), 2));
        Assert.Equal(
            [ChangeOutcome.Stale, ChangeOutcome.Stale],
            await _store.ApplyAsync(Delete(Sv(1).Key, 9), Delete(SvId(1), 9))
        );
        Assert.Equal("ported 8725550000 5678", _store.RouteOf());
    }

    [Fact]
    public async Task Rule_4_a_delete_that_names_a_tn_removes_an_older_sv()
    {
        await _store.ApplyAsync(Put(Sv(1), 1), Delete(Sv(2).Key, 3));
        Assert.Equal("not-ported - 0101 (disconnected)", _store.RouteOf());
    }

    [Fact]
    public async Task Rule_5_a_modify_of_an_unknown_id_is_not_applied_to_the_numbers_other_sv()
    {
        await _store.ApplyAsync(Put(Sv(1), 1));
        Assert.Equal([ChangeOutcome.NeedsRecord], await _store.ApplyAsync(Modify(Sv(2).Key, RecordField.Lrn, LrnB, 3)));
        Assert.Equal("ported 7735550000 5678", _store.RouteOf());
    }

    [Fact]
    public async Task Rule_7_delete_pto_stays_apart_from_a_disconnect_for_as_long_as_history_is_kept()
    {
        await using var store = RoutingStore.CreateInMemory(
            new() { HistoryRetention = TimeSpan.FromDays(1), TimeProvider = new FakeTimeProvider(At(100_000)) }
        );
        await store.ApplyAsync(
            Put(Code(9)),
            Put(Sv(1)),
            Put(Sv(2, "3125550143")),
            Delete(SvId(1), 1, DownloadReason.DeletePto),
            Delete(SvId(2), 1)
        );
        Assert.Equal(
            ["not-ported - 0101 (delete-pto)", "not-ported - 0101 (disconnected)"],
            [store.RouteOf(), store.RouteOf("3125550143")]
        );

        await store.ApplyAsync(Put(Sv(3, "3125550144"), 3000));
        await store.ApplyAsync();
        Assert.Equal("not-ported - 0101", store.RouteOf());
        Assert.Equal([ChangeOutcome.NeedsRecord], await store.ApplyAsync(Put(Sv(1))));
    }

    [Fact]
    public async Task Rule_8_lookup_goes_sv_then_block_then_not_ported_then_not_covered()
    {
        await _store.ApplyAsync(Put(Block(41)), Put(Sv(1)), Put(Sv(2, "3125552000", "0000000000", "0101")));
        Assert.Equal(
            [
                "ported 7735550000 5678",
                "pooled 8725550000 X204",
                "not-ported - 0101",
                "not-ported - -",
                "not-covered - -",
                "ported - 0101",
            ],
            new[] { Tn, "3125550143", "3125551000", "3129990000", "4165550100", "3125552000" }.Select(_store.RouteOf)
        );
        Assert.Equal((41, Region.Midwest), (_store.Lookup(new(3125550143)).RecordId, _store.Lookup(new(3125550143)).Region));
    }

    [Fact]
    public async Task Rule_8_an_npa_that_two_regions_share_is_answered_by_the_one_with_the_record()
    {
        await _store.ApplyAsync(new ChangeBatch(Region.Southeast, [Put(Sv(1, "3127770000")), Put(Code(2, "312888", "0202"))]));
        Assert.Equal(
            ["ported 7735550000 5678", "not-ported - 0202", "not-ported - 0101"],
            new[] { "3127770000", "3128880000", Tn }.Select(_store.RouteOf)
        );
    }

    [Fact]
    public async Task Rule_9_a_lookup_sees_each_acknowledged_commit_and_never_half_of_one()
    {
        await _store.ApplyAsync(Put(Sv(0)));
        int acknowledged = 0;
        var writer = Task.Run(async () =>
        {
            // The number passes between an SV and a block, so half a commit would leave it with neither.
            for (int id = 1; id <= 300; id++)
            {
                await _store.ApplyAsync(
                    id % 2 == 1
                        ? [Delete(SvId(id - 1), id), Put(Block(id), id)]
                        : [Delete(Block(id - 1).Key, id), Put(Sv(id), id)]
                );
                Volatile.Write(ref acknowledged, id);
            }
        });
        while (!writer.IsCompleted)
        {
            int atLeast = Volatile.Read(ref acknowledged);
            Assert.True(_store.Lookup(new(3125550142)).RecordId >= atLeast);
        }

        await writer;
    }

    [Fact]
    public async Task Rule_10_deleting_network_data_purges_no_sv_and_unknown_providers_are_stored()
    {
        await _store.ApplyAsync(Put(Sv(1, spid: "ZZ99")), Delete(Code(900).Key, 1));
        Assert.Equal(["ported 7735550000 ZZ99", "not-ported - -"], [_store.RouteOf(), _store.RouteOf("3125550143")]);
    }

    [Fact]
    public async Task Whole_records_are_read_by_tn_range_and_id()
    {
        await _store.ApplyAsync(ManySvs(9000, step: 3));
        Assert.Equal(Sv(48, "3125550141"), await _store.FindAsync(new(3125550141)));
        Assert.Null(await _store.FindAsync(new(3125550142)));
        Assert.Equal(Sv(9000, "3125576997"), await _store.GetAsync(Region.Midwest, SvId(9000)));
        Assert.Null(await _store.GetAsync(Region.Canada, SvId(9000)));
        Assert.Equal(
            Enumerable.Range(2, 8998),
            await _store.ReadAsync(Region.Midwest, Tns("3125550001", "3125576996")).Select(r => r.Key.Id!.Value).ToListAsync()
        );
    }

    [Fact]
    public async Task More_routings_than_sixteen_bits_can_number_are_kept_apart()
    {
        await _store.ApplyAsync(
            Enumerable.Range(0, 66_000).Select(i => Put(Sv(i + 1, $"{3122000000L + i}", $"{7732000000L + i}")))
        );
        Assert.Equal(
            ["ported 7732000000 5678", "ported 7732065999 5678"],
            [_store.RouteOf("3122000000"), _store.RouteOf("3122065999")]
        );
        Assert.Equal(66_001, await _store.VerifyAsync());
    }
}
