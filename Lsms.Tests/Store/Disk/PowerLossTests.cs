using Lsms.Npac.Simulation;
using static Lsms.Tests.Support.BddText;

namespace Lsms.Tests.Store;

public sealed class PowerLossTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Power_loss_at_any_write_of_downloads_checkpoints_and_loads_keeps_what_was_acknowledged_and_halves_nothing(
        int seed
    )
    {
        var (faults, crashes) = await RunAsync(seed, ignoreSync: false);
        Assert.Empty(faults);
        Assert.True(crashes > 200, $"Only {crashes} crashes were tried.");
    }

    [Fact]
    public async Task The_same_check_fails_on_a_disk_that_does_not_sync() =>
        Assert.NotEmpty((await RunAsync(1, ignoreSync: true)).Faults);

    [Fact]
    public async Task A_disk_that_fills_at_any_point_fails_the_change_whole_and_the_store_goes_on_once_there_is_room()
    {
        int failures = 0;
        for (int room = 0; room < 200_000; room += 3001)
        {
            var disk = VolatileDisk.CreateStore();
            await using var store = new RoutingStore(disk.Files, new() { CheckpointBytes = 60_000, JournalBytes = 1000 });
            disk.Capacity = disk.Length + room;
            foreach (var step in Steps(store))
            {
                string before = await DescribeAsync(store);
                if (await Record.ExceptionAsync(step) is { } error)
                {
                    failures++;
                    Assert.Equal(
                        (StoreError.DiskFailure, before),
                        (Assert.IsType<StoreException>(error).Error, await DescribeAsync(store))
                    );
                    disk.Capacity = long.MaxValue;
                    await step();
                }
            }

            await using var reopened = new RoutingStore(disk.AfterPowerLoss(new(room)).Files, new());
            Assert.Equal(await DescribeAsync(store), await DescribeAsync(reopened));
        }

        Assert.True(failures > 20);
    }

    private static async Task<string> DescribeAsync(RoutingStore store)
    {
        await store.VerifyAsync();
        return string.Join(
            ' ',
            (await store.AllAsync()).Aggregate(0, HashCode.Combine),
            string.Join(',', store.GetStatus().SelectMany(region => region.Cursors)),
            string.Join(',', store.Feed.GetStatus())
        );
    }

    private IEnumerable<Func<Task>> Steps(RoutingStore store)
    {
        yield return () => store.Feed.SubscribeAsync("element");
        yield return () => store.LoadAsync(Region.Midwest, [_folder.Write(Full(1), Rows(900, step: 9))]);
        for (int i = 1; i <= 4; i++)
        {
            var cursors = new Dictionary<DataType, RecoveryCursor>
            {
                [DataType.SubscriptionVersions] = new(At(i), CursorGap.None),
            };
            Change[] changes =
            [
                Put(Sv(1000 + i, $"312556{i}000"), i),
                Modify(SvId(i * 200), RecordField.Lrn, LrnB, i),
                Delete(SvId(900 - i), i),
                Delete(SvId(i), i),
            ];
            yield return () => store.ApplyAsync(new ChangeBatch(Region.Midwest, changes) { Cursors = cursors }).AsTask();
        }

        yield return () => store.LoadAsync(Region.Midwest, [_folder.Write(Full(2), Rows(500, lrn: LrnB, step: 9))]);
        yield return () =>
            store.MigrateAsync(
                Region.Midwest,
                [_folder.Write("SIC-SMURF-LRN.5678.X204.03-06-2026000000", $"5678|X204|{LrnB}\r")]
            );
        yield return () => store.ApplyAsync(Put(Sv(2000, "3125557000"), 9000));
    }

    private async Task<(List<string> Faults, int Crashes)> RunAsync(int seed, bool ignoreSync)
    {
        var (random, disk, faults, crashes) = (new Random(seed), VolatileDisk.CreateStore(), new List<string>(), 0);
        var images = new List<VolatileDisk>();
        (disk.IgnoresSync, disk.BeforeChange) = (ignoreSync, () =>
            images.AddRange(disk.AfterPowerLoss(random), disk.AfterPowerLoss(random))
        );
        await using var store = new RoutingStore(disk.Files, new() { CheckpointBytes = 60_000, JournalBytes = 1000 });
        foreach (var step in Steps(store))
        {
            string before = await DescribeAsync(store);
            await step();
            string after = await DescribeAsync(store);
            foreach (
                var (image, allowed) in images
                    .Select(image => (image, new[] { before, after }))
                    .Append((disk.AfterPowerLoss(random), [after]))
            )
            {
                crashes++;
                var error = await Record.ExceptionAsync(async () =>
                {
                    await using var survivor = new RoutingStore(image.Files, new());
                    Assert.Contains(await DescribeAsync(survivor), allowed);

                    // What the crash left behind must not come into force under the next load.
                    var records = await survivor.AllAsync();
                    await survivor.LoadAsync(Region.Midwest, [_folder.Write(Changes(1, 9, "LRN"), "")]);
                    await using var again = new RoutingStore(image.AfterPowerLoss(random).Files, new());
                    Assert.Equal(records, await again.AllAsync());
                });
                faults.AddRange(error is null ? [] : [error.Message]);
            }

            images.Clear();
        }

        return (faults, crashes);
    }
}
