using Lsms.Npac.Simulation;
using Lsms.Store.Bdd;
using static Lsms.Tests.Support.BddText;

namespace Lsms.Tests.Store;

public sealed class MigrationTests : IDisposable
{
    private const string Pseudo = "0000000000";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Migrating_only_a_code_moves_its_pseudo_lrn_records_and_npa_nxx_x_too()
    {
        await using var bench = await Bench.StartAsync();
        bench.Npac.Port(Tn, "0101", Pseudo);
        bench.Npac.Port("3125550143", "0101", "3125550000");
        bench.Npac.Port("3125560000", "0101", Pseudo);
        bench.Npac.Pool("3125557", "0101", Pseudo);
        await bench.SettleAsync();
        var result = await bench.Store.MigrateAsync(
            Region.Midwest,
            bench.Npac.Migrations.MigrateByFiles(_folder.Path, "0101", "1234", "312555")
        );
        Assert.Equal(
            (1, 1, new LrnMigration(Lrn.Pseudo, 1, 0, 1)),
            (result.NpaNxxs, result.NpaNxxXs, Assert.Single(result.ByLrn))
        );
        Assert.Equal(
            ["ported - 1234", "ported 3125550000 0101", "ported - 0101", "pooled - 1234", "not-ported - 1234"],
            new[] { Tn, "3125550143", "3125560000", "3125557000", "3125559000" }.Select(bench.RouteOf)
        );
        await bench.AssertCleanAuditAsync();
    }

    [Fact]
    public async Task A_migration_that_crashed_midway_finishes_when_run_again_with_counts_per_lrn()
    {
        string[] files = [_folder.Write("SIC-SMURF-LRN.5678.X204.02-06-2026000000", $"5678|X204|{LrnA}\r5678|X204|7735559999\r")];
        var disk = VolatileDisk.CreateStore();
        await using var store = new RoutingStore(disk.Files, new());
        await store.ApplyAsync([
            .. ManySvs(3000),
            Put(Sv(-1, "3125560000") with { LnpType = LnpType.Pool }),
            Put(Block(1, "3125561", LrnA, "5678")),
            Put(Sv(-2, "3125560001", LrnB)),
        ]);
        LrnMigration[] expected = [new(Lrn.Parse(LrnA), 3000, 1, 1), new(new(7735559999), 0, 0, 0)];
        Assert.Equal(expected, (await store.MigrateAsync(Region.Midwest, files, dryRun: true)).ByLrn);
        Assert.Equal("ported 7735550000 5678", store.RouteOf());

        var images = new List<VolatileDisk>();
        disk.BeforeChange = () => images.Add(disk.AfterPowerLoss(new(0)));
        await store.MigrateAsync(Region.Midwest, files);
        disk.BeforeChange = null;
        await using var crashed = new RoutingStore(images[3].Files, new());
        Assert.Equal(expected, (await crashed.MigrateAsync(Region.Midwest, files)).ByLrn);
        Assert.Equal(0, (await crashed.MigrateAsync(Region.Midwest, files)).ByLrn.Sum(lrn => lrn.SubscriptionVersions));
        Assert.Equal(["ported 7735550000 X204", "ported 8725550000 5678"], [crashed.RouteOf(), crashed.RouteOf("3125560001")]);
    }

    [Fact]
    public async Task Neither_an_older_file_nor_an_older_migration_undoes_one()
    {
        string Smurf(string from, string to, int day) =>
            _folder.Write($"SIC-SMURF-LRN.{from}.{to}.0{day}-06-2026000000", $"{from}|{to}|{LrnA}");
        await using var store = RoutingStore.CreateInMemory();
        await store.MigrateAsync(Region.Midwest, [Smurf("5678", "X204", 3)]);
        await store.LoadAsync(Region.Midwest, [_folder.Write(Full(2), Row(1))]);
        Assert.Equal("ported 7735550000 X204", store.RouteOf());
        await store.MigrateAsync(Region.Midwest, [Smurf("X204", "5678", 4)]);
        await store.MigrateAsync(Region.Midwest, [Smurf("5678", "X204", 3)]);
        Assert.Equal("ported 7735550000 5678", store.RouteOf());
    }

    [Theory]
    [InlineData(
        "SIC-SMURF-LRN.5678.X204.02-06-2026000000",
        "5678|X204|7735550000\r5678|9999|7735550001",
        "record 2, field 2 (new SPID): '9999' is not the X204"
    )]
    [InlineData(
        "SIC-SMURF-NPANXX.5678.X204.02-06-2026000000",
        "5678|X204|7735550000",
        "record 1, field 3 (value): '7735550000' is not 6 digits"
    )]
    [InlineData("migration.txt", "5678|X204|7735550000", "its name is not SIC-SMURF")]
    public async Task A_bad_file_is_refused_and_changes_nothing(string name, string text, string expected)
    {
        await using var store = RoutingStore.CreateInMemory();
        await store.ApplyAsync(Put(Sv(1)));
        Assert.Contains(
            expected,
            (
                await Assert.ThrowsAsync<BddException>(() => store.MigrateAsync(Region.Midwest, [_folder.Write(name, text)]))
            ).Message
        );
        Assert.Equal("ported 7735550000 5678", store.RouteOf());
    }
}
