using Lsms.Npac;
using Lsms.Store.Feed;

namespace Lsms.Samples;

/// <summary>Keeps a switch's table of ported numbers current.</summary>
internal static class ElementFeed
{
    public static async Task RunAsync()
    {
        await using var bench = await TestRegion.StartAsync();
        bench.Npac.Port("3125550142", to: "5678", lrn: "7735550000");
        await bench.SettleAsync();
        var store = bench.Store;

        #region element-feed
        var table = new Dictionary<long, Lrn>(); // stands in for the switch
        var subscription = await store.Feed.SubscribeAsync("switch-1");

        // Leave Follow at its default to keep waiting for changes.
        await foreach (var entry in subscription.ReadAsync(new() { Follow = false }))
        {
            switch (entry)
            {
                case SnapshotStart snapshot: // what follows is all that these ranges hold
                    var ranges = snapshot.Ranges.Select(part => part.Range).ToList();
                    table = table
                        .Where(row => !ranges.Exists(range => range.Contains(RecordKey.For(new PhoneNumber(row.Key), null))))
                        .ToDictionary();
                    break;
                case RecordEntry { After: SubscriptionVersion sv, Route.Lrn: { } lrn }:
                    table[sv.Tn.Value] = lrn;
                    break;
                case RecordEntry { Key: { Kind: RecordKind.SubscriptionVersion, Number: { } tn } }:
                    table.Remove(tn);
                    break;
                case Checkpoint: // once the switch has stored it all
                    await subscription.ConfirmAsync(entry.Position);
                    break;
            }
        }

        Console.WriteLine(table[3125550142]); // 7735550000
        #endregion
    }
}
