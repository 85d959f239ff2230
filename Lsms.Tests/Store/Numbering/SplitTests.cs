using Lsms.Npac.Simulation;
using Microsoft.Extensions.Time.Testing;
using static Lsms.Tests.Support.BddText;

namespace Lsms.Tests.Store;

public sealed class SplitTests : IAsyncLifetime
{
    private const string NewTn = "4645550142";
    private const string Ported = "ported 7735550000 5678";
    private const string NotPorted = "not-ported - 0101";

    private static readonly NpaSplit Split = new(new(312555), new(464555), At(10), At(20));

    private readonly FakeTimeProvider _clock = new(Start);
    private readonly RoutingStore _store;

    public SplitTests() => _store = RoutingStore.CreateInMemory(new() { TimeProvider = _clock });

    public Task InitializeAsync() =>
        _store.ApplyAsync(Put(Code(9)), Put(Sv(1)), Put(Block(2, "3125557")), Put(Sv(3, "3125560000")));

    public async Task DisposeAsync() => await _store.DisposeAsync();

    [Theory]
    [InlineData(9, Ported, "not-ported - -", Tn)]
    [InlineData(10, Ported, Ported, NewTn)]
    [InlineData(20, NotPorted, Ported, NewTn)]
    public async Task The_clock_decides_which_npa_finds_the_record(int minute, string byOld, string byNew, string shown)
    {
        await _store.AddSplitAsync(Region.Midwest, Split);
        _clock.SetUtcNow(At(minute));
        Assert.Equal([byOld, byNew], [_store.RouteOf(), _store.RouteOf(NewTn)]);
        Assert.Equal(byNew == Ported, _store.RouteOf("4645557001") == "pooled 8725550000 X204");
        Assert.Equal(Sv(1, shown), await _store.GetAsync(Region.Midwest, SvId(1)));
        Assert.Equal(
            new[] { shown, "3125560000" }.Order(),
            (await _store.AllAsync()).OfType<SubscriptionVersion>().Select(sv => $"{sv.Tn}")
        );
    }

    [Fact]
    public async Task Downloads_and_files_reach_the_same_record_under_either_npa_until_the_end()
    {
        using var folder = new TempFolder();
        await _store.AddSplitAsync(Region.Midwest, Split);
        await _store.LoadAsync(Region.Midwest, [folder.Write("312555-312555.01-06-2026000500", Row(4, "3125550143"))]);
        await _store.ApplyAsync(
            Modify(Sv(4, "3125550143").Key, RecordField.Lrn, LrnB, 12),
            Put(Sv(5, "4645550144"), 13),
            Put(Sv(6, "3125550145", activated: 21), 21)
        );
        _clock.SetUtcNow(At(22));
        Assert.Equal(
            [NotPorted, "ported 8725550000 5678", Ported, NotPorted],
            Enumerable.Range(142, 4).Select(line => _store.RouteOf($"4645550{line}"))
        );
        Assert.Equal(Ported, _store.RouteOf("3125550145"));
    }

    [Fact]
    public async Task Removing_a_split_restores_the_old_numbers()
    {
        var before = await _store.AllAsync();
        Assert.True(await _store.AddSplitAsync(Region.Midwest, Split));
        Assert.False(await _store.AddSplitAsync(Region.Midwest, Split));
        await Assert.ThrowsAsync<InvalidOperationException>(() =>
            _store.AddSplitAsync(Region.Midwest, new(new(312555), new(630555), At(15), At(30)))
        );
        _clock.SetUtcNow(At(15));
        Assert.True(await _store.RemoveSplitAsync(Region.Midwest, Split.OldCode));
        Assert.Equal(before, await _store.AllAsync());
        Assert.Equal("not-covered - -", _store.RouteOf(NewTn));
    }

    [Fact]
    public async Task A_subscriber_holds_each_record_under_every_number_that_works()
    {
        var copy = new FeedCopy("element");
        await copy.ReadAsync(_store);
        await _store.AddSplitAsync(Region.Midwest, Split);
        foreach (var (minute, expected) in new[] { (5, new[] { Tn }), (15, [Tn, NewTn]), (25, [NewTn]) })
        {
            _clock.SetUtcNow(At(minute));
            await copy.ReadAsync(_store);
            await _store.ApplyAsync(Modify(SvId(1), RecordField.BillingId, $"{minute}", minute));
            await copy.ReadAsync(_store);
            Assert.Equal(
                expected.Select(tn => (tn, (string?)$"{minute}")),
                copy.Records.Values.OfType<SubscriptionVersion>()
                    .Where(sv => sv.Id == 1)
                    .Select(sv => ($"{sv.Tn}", sv.BillingId))
                    .Order()
            );
        }
    }

    [Theory]
    [InlineData("holder", 15, "belongs to 0101")]
    [InlineData("4645550001", 5, "already has SVs or blocks")]
    [InlineData(NewTn, 15, "has a different record")]
    public async Task A_split_onto_a_code_that_is_in_use_is_refused(string held, int minute, string expected)
    {
        _clock.SetUtcNow(At(minute));
        await _store.ApplyAsync(Put(held == "holder" ? Code(10, "464555", "X204") : Sv(7, held, LrnB)));
        var before = await _store.AllAsync();
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => _store.AddSplitAsync(Region.Midwest, Split));
        Assert.Contains(expected, error.Message);
        Assert.Equal(before, await _store.AllAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_old_file_brings_back_nothing_that_was_purged_under_the_old_code(bool splitFirst)
    {
        using var folder = new TempFolder();
        _clock.SetUtcNow(At(6));
        await (splitFirst ? _store.AddSplitAsync(Region.Midwest, Split) : Task.CompletedTask);
        await _store.LoadAsync(Region.Midwest, [folder.Write("312555-312555.01-06-2026000500", Row(4, "3125550143"))]);
        await _store.AddSplitAsync(Region.Midwest, Split);
        await _store.LoadAsync(Region.Midwest, [folder.Write("312555-312555.01-06-2026000200", Row(1))]);
        Assert.Equal([NotPorted, Ported], [_store.RouteOf(), _store.RouteOf("3125550143")]);
    }

    [Theory]
    [InlineData("312555")]
    [InlineData("464555")]
    public async Task A_migration_finds_pseudo_lrn_records_under_either_code(string code)
    {
        using var folder = new TempFolder();
        _clock.SetUtcNow(At(15));
        await _store.ApplyAsync(Put(Sv(4, "3125550143", "0000000000", "0101")));
        await _store.AddSplitAsync(Region.Midwest, Split);
        await _store.MigrateAsync(
            Region.Midwest,
            [folder.Write("SIC-SMURF-NPANXX.0101.X204.01-06-2026001200", $"0101|X204|{code}")]
        );
        await _store.ApplyAsync(Put(Sv(5, "3125550144", "0000000000", "0101"), 1));
        Assert.Equal(["ported - X204", "ported - X204"], [_store.RouteOf("3125550143"), _store.RouteOf("4645550144")]);
    }
}
