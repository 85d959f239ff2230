using Lsms.Npac.Simulation;
using Lsms.Store.Disk;
using static Lsms.Tests.Support.BddText;

namespace Lsms.Tests.Store;

public sealed class StoreFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Db => _folder["db"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_second_writer_is_refused_and_readers_share()
    {
        await using (var writer = await RoutingStore.OpenAsync(Db))
        {
            await writer.ApplyAsync(Put(Sv(1)));
            var error = await Assert.ThrowsAsync<StoreException>(() => RoutingStore.OpenAsync(Db));
            Assert.Equal((StoreError.InUse, $"The store in '{Db}' is in use by another process."), (error.Error, error.Message));
        }

        await using var one = await RoutingStore.OpenAsync(Db, new() { ReadOnly = true });
        await using var two = await RoutingStore.OpenAsync(Db, new() { ReadOnly = true });
        Assert.Equal("ported 7735550000 5678", two.RouteOf());
        await Assert.ThrowsAsync<InvalidOperationException>(() => one.ApplyAsync(Put(Sv(2))));
        await Assert.ThrowsAsync<StoreException>(() => RoutingStore.OpenAsync(Db));
    }

    [Fact]
    public async Task A_newer_format_is_refused_untouched()
    {
        _folder.Write("db/format", "lsms-store 2\n");
        var error = await Assert.ThrowsAsync<StoreException>(() => RoutingStore.OpenAsync(Db));
        Assert.Equal(StoreError.NewerFormat, error.Error);
        Assert.Single(Directory.GetFiles(Db));
    }

    [Theory]
    [InlineData("format")]
    [InlineData("routes.db")]
    [InlineData("routes.log")]
    public async Task A_store_that_lacks_a_file_is_not_taken_for_a_new_one(string name)
    {
        await using (var store = await RoutingStore.OpenAsync(Db))
        {
            await store.ApplyAsync(Put(Sv(1)));
        }

        File.Delete(Path.Combine(Db, name));
        Assert.Equal(StoreError.Damaged, (await Assert.ThrowsAsync<StoreException>(() => RoutingStore.OpenAsync(Db))).Error);
    }

    [Fact]
    public async Task A_flipped_byte_in_either_file_is_detected_or_harmless()
    {
        var files = StoreFiles.InMemory();
        await using var store = new RoutingStore(files, new() { CheckpointBytes = long.MaxValue });
        await store.Feed.SubscribeAsync("element");
        await store.ApplyAsync([.. ManySvs(1200, step: 5), Put(Code(9)), Delete(SvId(7), 1)]);
        await store.ApplyAsync(new[] { 10, 310, 610, 910 }.Select(id => Modify(SvId(id), RecordField.Lrn, LrnB, 2)));
        await store.BackupAsync(_folder["checkpointed"]);
        await store.ApplyAsync(new[] { 9, 309, 609, 909 }.Select(id => Modify(SvId(id), RecordField.Lrn, LrnB, 2)));
        var (expected, random, detected) = (await store.AllAsync(), new Random(1), 0);
        for (int round = 0; round < 900; round++)
        {
            var copy = new StoreFiles(Copy(files.Data), Copy(files.Log));
            var target = round % 6 == 0 ? copy.Log : copy.Data;

            // LiteDB's own structure is at the start and the end of each page.
            long at = random.NextInt64(target.Length);
            at = round % 3 == 0 ? at : (at / 8192 * 8192) + (round % 3 == 1 ? random.Next(200) : 8191 - random.Next(60));
            byte[] one = [0];
            target.Read(one, at);
            target.Write([(byte)(one[0] ^ (1 << random.Next(8)))], at);
            var error = await Record.ExceptionAsync(async () =>
            {
                await using var damaged = new RoutingStore(copy, new());
                Assert.All(expected.OfType<SubscriptionVersion>(), sv => Assert.Equal(sv.Routing.Lrn, damaged.Lookup(sv.Tn).Lrn));
                Assert.True(expected.SequenceEqual(await damaged.AllAsync()));
            });
            Assert.True(error is null or StoreException { Error: StoreError.Damaged }, $"Byte {at}: {error}");
            detected += error is null ? 0 : 1;
        }

        Assert.True(detected > 300, $"Only {detected} flips were detected.");

        static MemoryFile Copy(IStoreFile file)
        {
            var (copy, bytes) = (new MemoryFile(), new byte[file.Length]);
            file.Read(bytes, 0);
            copy.Write(bytes, 0);
            return copy;
        }
    }

    [Fact]
    public async Task A_backup_taken_while_changes_flow_is_one_whole_commit_and_asks_to_be_caught_up()
    {
        await using var store = await RoutingStore.OpenAsync(Db, new() { CheckpointBytes = 100_000 });
        await store.LoadAsync(Region.Midwest, [_folder.Write(Full(1), Rows(50_000))]);
        Task ChangeAsync(int i) =>
            store
                .ApplyAsync(
                    new ChangeBatch(Region.Midwest, [Delete(SvId(i), i), Put(Sv(-i, $"{7735550000 + i}"), i)])
                    {
                        Cursors = new Dictionary<DataType, RecoveryCursor>
                        {
                            [DataType.SubscriptionVersions] = new(At(i), CursorGap.None),
                        },
                    }
                )
                .AsTask();
        await ChangeAsync(1);
        var backup = Task.Run(() => store.BackupAsync(_folder["copy"]));
        for (int i = 2; !backup.IsCompleted; i++)
        {
            await ChangeAsync(i);
        }

        await backup;
        await using var copy = await RoutingStore.OpenAsync(_folder["copy"]);
        int changes = (await copy.AllAsync()).Count(record => record.Key.Id < 0);
        Assert.Equal(
            (50_000, new RecoveryCursor(At(changes), CursorGap.Unconfirmed)),
            (await copy.VerifyAsync(), copy.GetStatus()[0].Cursors[DataType.SubscriptionVersions])
        );
        await Assert.ThrowsAsync<IOException>(() => store.BackupAsync(_folder["copy"]));
    }

    [Fact]
    public async Task Files_history_feed_and_routings_stay_bounded_under_churn()
    {
        var disk = VolatileDisk.CreateStore();
        await using var store = new RoutingStore(
            disk.Files,
            new()
            {
                MaxHistoryEntries = 500,
                MaxFeedEntries = 500,
                CheckpointBytes = 1,
                JournalBytes = 10_000,
            }
        );
        await store.Feed.SubscribeAsync("never-reads");
        var sizes = new List<long>();
        for (int round = 0, id = 1; round < 200; round++)
        {
            // Every SV has a new number, id and routing, and goes again a round later.
            await store.ApplyAsync(
                Enumerable
                    .Range(0, 100)
                    .SelectMany(_ =>
                        new Change[]
                        {
                            Put(Sv(++id, $"{3122000000 + (id * 30L)}", $"{7732000000 + id}"), id),
                            Delete(SvId(id - 100), id),
                        }
                    )
            );
            sizes.Add(disk.Length);
        }

        Assert.InRange(sizes[^1], 0, sizes[60] * 1.2);
        Assert.InRange(store.GetStatus()[0].HistoryEntries, 500, 1000);
        Assert.Equal(100, await store.VerifyAsync());
    }

    [Fact]
    public async Task Loading_a_region_again_and_again_reuses_the_space()
    {
        var disk = VolatileDisk.CreateStore();
        await using var store = new RoutingStore(disk.Files, new() { CheckpointBytes = 1 });
        var sizes = new List<long>();
        for (int day = 1; day <= 8; day++)
        {
            await store.LoadAsync(Region.Midwest, [_folder.Write(Full(day), Rows(20_000, step: 3))]);
            sizes.Add(disk.Length);
        }

        Assert.InRange(sizes[^1], 0, sizes[1] * 1.1);
    }

    [Theory]
    [InlineData(300_000)]
    [InlineData(1_500_000)]
    public async Task A_process_killed_during_a_load_leaves_the_store_before_or_after_it(long killAtLogBytes)
    {
        (await CliRun.LsmsAsync("load", "--db", Db, "--region", "midwest", _folder.Write(Full(1), Rows(1000)))).Succeeded();
        string large = _folder.Write(
            Full(2),
            Rows(300_000, 3122000000, LrnB, step: 20)
                .Replace("|3122", "|3132", StringComparison.Ordinal)
                .Replace("|312", "|314", StringComparison.Ordinal)
        );
        using (var process = CliRun.StartProcess("load", "--db", Db, "--region", "midwest", large))
        {
            SpinWait.SpinUntil(() => process.HasExited || new FileInfo(Path.Combine(Db, "routes.log")).Length > killAtLogBytes);
            process.Kill();
            await process.WaitForExitAsync();
        }

        await using var store = await RoutingStore.OpenAsync(Db);
        Assert.Contains(
            (await store.VerifyAsync(), store.RouteOf()),
            new[] { (1000L, "ported 7735550000 5678"), (300_000L, "not-covered - -") }
        );
        Assert.Equal(3, Directory.GetFiles(Db).Length);
    }
}
