using System.IO.Compression;
using Lsms.Npac.Simulation;
using Lsms.Store.Feed;
using Microsoft.Extensions.Time.Testing;

namespace Lsms.Tests.Store;

/// <summary>
/// Opens a store that an earlier build wrote. It was copied while open, so its last changes are still in the journal. Never
/// write the fixture anew: a change that fails here needs a new format number, and a way to read this one.
/// </summary>
public sealed class FormatTests
{
    private static readonly NpaSplit Split = new(new(312555), new(464555), At(100), At(200));

    private static readonly NpacRecord[] Records =
    [
        new ServiceProvider { Spid = Spid.Parse("5678"), Name = "Example Tel" },
        Code(11),
        new LrnRecord
        {
            Id = 21,
            Spid = Spid.Parse("5678"),
            Lrn = Lrn.Parse(LrnA),
            CreationTime = Start,
        },
        new NpaNxxXRecord
        {
            Id = 31,
            Spid = Spid.Parse("X204"),
            NpaNxxX = NpaNxxX.Parse("3125557"),
            CreationTime = Start,
            EffectiveTime = Start,
        },
        Block(41, "3125557"),
        Sv(1) with
        {
            BillingId = "B1",
            DownloadReason = DownloadReason.Modified,
        },
        Sv(3, "3125560000", LrnB, "X204", activated: 5),
    ];

    [Fact]
    public async Task A_store_of_format_1_opens_with_all_that_it_held()
    {
        using var folder = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(
            Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1", "store.zip"),
            folder.Path
        );
        await using var store = await RoutingStore.OpenAsync(folder.Path, new() { TimeProvider = new FakeTimeProvider(At(10)) });

        Assert.Equal(Records.Length, await store.VerifyAsync());
        Assert.Equal(Records.OrderBy(record => record.Key.Kind), await store.AllAsync());
        Assert.Equal("not-ported - 0101 (delete-pto)", store.RouteOf("3125550143"));
        Assert.Equal(
            [ChangeOutcome.Stale, ChangeOutcome.Stale],
            await store.ApplyAsync(Put(Sv(2, "3125550143"), 1), Put(Sv(9, "3125569999"), -1))
        );

        var region = Assert.Single(store.GetStatus());
        Assert.Equal([Split], region.Splits);
        Assert.Equal(new(Start, CursorGap.Unconfirmed), region.Cursors[DataType.SubscriptionVersions]);
        Assert.Equal(new(At(5), CursorGap.None), region.Cursors[DataType.Blocks]);

        Assert.Equal("switch", Assert.Single(store.Feed.GetStatus()).Name);
        var unread = await new FeedCopy("switch").ReadAsync(store);
        Assert.Equal(Records[^1], Assert.Single(unread.OfType<RecordEntry>()).After);
    }
}
