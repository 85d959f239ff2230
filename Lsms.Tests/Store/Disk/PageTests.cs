using Lsms.Npac.Simulation;
using Lsms.Store.Disk;
using Lsms.Store.Pages;

namespace Lsms.Tests.Store;

public class PageTests
{
    [Theory]
    [InlineData(0, 2000)]
    [InlineData(1500, 2000)]
    [InlineData(1500, 1 << 20)]
    [InlineData(1 << 20, 1 << 20)]
    public async Task Bursts_end_like_a_dictionary_however_much_the_cache_and_the_journal_hold(int cacheBytes, int journalBytes)
    {
        var (random, disk, model) = (
            new Random(1),
            VolatileDisk.CreateStore(),
            new SortedDictionary<long, SubscriptionVersion>()
        );
        var options = new RoutingStoreOptions { PageCacheBytes = cacheBytes, JournalBytes = journalBytes };
        var store = new RoutingStore(disk.Files, options);
        for (int round = 1, id = 0; round <= 200; round++)
        {
            var changes = new List<Change>();
            foreach (int page in Enumerable.Range(0, 6))
            {
                foreach (int line in round == 1 ? Enumerable.Range(0, 60) : [random.Next(70)])
                {
                    long tn = 3125550000 + (page * 1000) + line;
                    changes.Add(Next(tn, ++id, round));
                }
            }

            Assert.All(await store.ApplyAsync(changes), outcome => Assert.Equal(ChangeOutcome.Applied, outcome));
            if (round % 70 == 0)
            {
                disk = disk.AfterPowerLoss(random);
                await store.DisposeAsync();
                store = new RoutingStore(disk.Files, options);
            }
        }

        Assert.Equal(model.Values, (await store.AllAsync()).Select(record => record with { DownloadReason = default }));
        Assert.Equal(model.Count, await store.VerifyAsync());
        await store.DisposeAsync();

        // A modify of the billing id leaves the lookup index as it was, so nothing there would show a stale page.
        Change Next(long tn, int id, int round)
        {
            if (!model.TryGetValue(tn, out var sv))
            {
                return Put(model[tn] = Sv(id, $"{tn}", activated: round), round);
            }

            model[tn] = sv with { BillingId = $"{id}" };
            return random.Next(4) == 0 && model.Remove(tn)
                ? Delete(SvId(sv.Id), round)
                : Modify(SvId(sv.Id), RecordField.BillingId, $"{id}", round);
        }
    }

    [Fact]
    public void The_cache_lets_its_oldest_pages_go_and_forgets_a_removed_one()
    {
        var cache = new PageCache(maxBytes: 11_000);
        var index = IndexPage.Create([], 0);
        Document[] pages = [.. Enumerable.Range(0, 20).Select(key => Document.Create(key, [.. index.Bytes, .. new byte[900]]))];
        Array.ForEach(pages, cache.Committed);
        cache.Committed(Document.Removal(19));
        Assert.Equal(Enumerable.Range(10, 9), Enumerable.Range(0, 20).Where(key => cache.Read(key, index) is not null));
        Assert.Equal(pages[18].Bytes, cache.Read(18, index)?.Bytes);
    }

    [Fact]
    public void A_busy_document_is_written_whole_now_and_then_though_the_journal_has_room()
    {
        var (journal, bytes, whole) = (new Journal(long.MaxValue), new byte[1000], 0);
        for (int commit = 1; commit <= 200; commit++)
        {
            var (before, after) = (bytes, bytes = [(byte)commit, .. bytes[1..]]);
            var (writes, committed) = journal.Plan(
                [.. Enumerable.Range(100, 3).Select(key => new Document(key, after) { Replaces = before })],
                _ => null
            );
            whole += writes.Count(document => document.Key == 100);
            committed();
        }

        Assert.Equal(4, whole);
    }

    [Fact]
    public void An_id_is_not_found_in_bytes_that_straddle_two_fields_nor_in_a_deleted_entry()
    {
        const int Id = 0x0004_0003;
        var index = IndexPage.Create(
            [
                new()
                {
                    Number = 1,
                    Id = 0x0003_0000,
                    Routing = 4,
                },
                new()
                {
                    Number = 2,
                    Id = 9,
                    Routing = 3,
                },
                new()
                {
                    Number = 3,
                    Id = 4,
                    Routing = 5,
                },
                new()
                {
                    Number = 4,
                    Id = Id,
                    Routing = 0,
                },
                new()
                {
                    Number = 5,
                    Id = Id,
                    Routing = 3,
                },
            ],
            0
        );
        Assert.Equal((4, -1), (index.FindLive(Id, 0), index.FindLive(Id, 5)));
    }
}
