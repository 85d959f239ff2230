using Lsms.Store.Disk;
using Lsms.Store.Splits;

namespace Lsms.Store.Feed;

/// <summary>Keeps the feed's log and subscribers. All but the published state is for the holder of the store's gate.</summary>
internal sealed class FeedWriter
{
    private readonly DocumentStore _documents;
    private readonly int _maxEntries;
    private volatile State _current;

    public FeedWriter(DocumentStore documents, int maxEntries) =>
        (_documents, _maxEntries, _current) = (
            documents,
            maxEntries,
            new(FeedLog.Read(documents), Subscriber.ReadAll(documents))
        );

    public State Current => _current;

    /// <summary>Entries are written only while someone subscribes. A new subscriber starts with a snapshot anyway.</summary>
    public bool IsActive => _current.Subscribers.Length > 0;

    /// <summary>Adds the documents for entries to a commit, and gives the state to publish once that is durable.</summary>
    public State Prepare(
        IEnumerable<FeedEntry> entries,
        List<Document> writes,
        Subscriber[]? subscribers = null,
        DateTimeOffset? splitsAsOf = null
    )
    {
        writes.AddRange(subscribers is null ? [] : [Subscriber.WriteAll(subscribers)]);
        subscribers ??= _current.Subscribers;
        var log = _current.Log with { SplitsAsOf = splitsAsOf ?? _current.Log.SplitsAsOf };
        long confirmedByAll = subscribers.Select(subscriber => subscriber.Confirmed).Append(log.Last).Min();
        return new(log.Append(entries, Math.Max(confirmedByAll, log.Last - _maxEntries), writes), subscribers);
    }

    public void Publish(State state)
    {
        (var before, _current) = (_current, state);
        before.Replaced.TrySetResult();
    }

    public void Commit(IEnumerable<FeedEntry> entries, Subscriber[]? subscribers = null, DateTimeOffset? splitsAsOf = null)
    {
        var writes = new List<Document>();
        var state = Prepare(entries, writes, subscribers, splitsAsOf);
        _documents.Commit(writes);
        Publish(state);
    }

    /// <summary>When permissive dialing starts or ends, other numbers work, which subscribers must be told like a bulk change.</summary>
    public void FollowSplits(IEnumerable<RegionStatus> regions, DateTimeOffset now)
    {
        var asOf = _current.Log.SplitsAsOf;
        RegionRange[] ranges =
        [
            .. regions.SelectMany(region =>
                region
                    .Splits.Where(split =>
                        IsActive && (split.Start > asOf != split.Start > now || split.End > asOf != split.End > now)
                    )
                    .SelectMany(split => RangesOf(region.Region, split))
            ),
        ];
        if (ranges.Length > 0)
        {
            Commit([FeedRecorder.BulkChange(ranges)], splitsAsOf: now);
        }
        else
        {
            // Those who wait go on waiting: the copy shares the signal.
            _current = _current with { Log = _current.Log with { SplitsAsOf = now } };
        }
    }

    public static IEnumerable<RegionRange> RangesOf(Region region, NpaSplit split) =>
        from kind in new[] { RecordKind.SubscriptionVersion, RecordKind.Block }
        from code in new[] { split.OldCode, split.NewCode }
        select new RegionRange(region, SplitList.RangeOf(kind, code));

    internal sealed record State(FeedLog Log, Subscriber[] Subscribers)
    {
        /// <summary>Completes when there is a newer state.</summary>
        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Subscriber Find(string name) =>
            Array.Find(Subscribers, subscriber => subscriber.Name == name)
            ?? throw new InvalidOperationException($"The subscription '{name}' was removed.");
    }
}
