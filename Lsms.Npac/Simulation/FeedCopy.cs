using Lsms.Store.Feed;

namespace Lsms.Npac.Simulation;

/// <summary>A subscriber that keeps a plain copy, and may be stopped at any entry without confirming.</summary>
internal sealed class FeedCopy(string name)
{
    private HashSet<(Region, RecordKind, long)> _unseen = [];

    public string Name => name;

    public Dictionary<(Region Region, RecordKind Kind, long Number), NpacRecord> Records { get; } = [];

    /// <summary>Reads until it has caught up, or crashes after so many entries. Returns what it read.</summary>
    public async Task<List<FeedEntry>> ReadAsync(RoutingStore store, int crashAfter = int.MaxValue)
    {
        var (subscription, entries) = (await store.Feed.SubscribeAsync(name), new List<FeedEntry>());
        await foreach (var entry in subscription.ReadAsync(new() { Follow = false }))
        {
            entries.Add(entry);
            Apply(entry);
            if (entries.Count == crashAfter)
            {
                break;
            }

            await (entry is Checkpoint ? subscription.ConfirmAsync(entry.Position) : Task.CompletedTask);
        }

        return entries;
    }

    public void Apply(FeedEntry entry)
    {
        switch (entry)
        {
            case SnapshotStart start:
                _unseen =
                [
                    .. Records
                        .Where(pair =>
                            start.Ranges.Any(part => part.Region == pair.Key.Region && part.Range.Contains(pair.Value.Key))
                        )
                        .Select(pair => pair.Key),
                ];
                break;
            case SnapshotEnd:
                _unseen.ToList().ForEach(key => Records.Remove(key));
                break;
            case RecordEntry change:
                var key = (change.Region, change.Key.Kind, change.Key.Number.GetValueOrDefault());
                _unseen.Remove(key);
                Records.Remove(key);
                if (change.After is { } record)
                {
                    Records[key] = record;
                }

                break;
        }
    }
}
