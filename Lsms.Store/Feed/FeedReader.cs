using System.Runtime.CompilerServices;

namespace Lsms.Store.Feed;

/// <summary>One stream of one subscription. It holds the store's gate only for short steps, and never while the subscriber works.</summary>
internal sealed class FeedReader(StoreEngine engine, string name, FeedReadOptions options)
{
    private long _position;

    public async IAsyncEnumerable<FeedEntry> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        // A position from elsewhere means nothing until this store has given the subscriber one.
        _position = engine.Feed.Current.Find(name).Confirmed is > 0 and var confirmed ? options.After ?? confirmed : 0;
        while (true)
        {
            var (state, entries) = await engine.RunAsync(Step, cancellationToken).ConfigureAwait(false);
            var subscriber = state.Find(name);
            var stream = entries switch
            {
                null => SnapshotAsync(
                    new(_position == 0 ? SnapshotReason.NewSubscriber : SnapshotReason.FellBehind, [.. FeedView.Everything])
                    {
                        Position = state.Log.Last,
                    },
                    subscriber.View,
                    0,
                    cancellationToken
                ),
                [SnapshotStart bulk, ..] => SnapshotAsync(bulk, subscriber.ViewAt(bulk.Position), _position, cancellationToken),
                [Checkpoint mark, ..] when mark.Position == subscriber.ChangedAt => BackfillAsync(subscriber, cancellationToken),
                _ => Tail(entries, subscriber).ToAsyncEnumerable(),
            };
            await foreach (var entry in stream.ConfigureAwait(false))
            {
                yield return entry;
            }

            if (entries is [] && !(options.Follow && await WaitAsync(state, cancellationToken).ConfigureAwait(false)))
            {
                yield break;
            }
        }
    }

    private static RecordEntry Show(RecordEntry entry, FeedView view, NpacRecord? before, NpacRecord? after) =>
        entry with
        {
            Before = before,
            After = after,
            Route = entry.Route is { } route ? view.Show(route) : null,
            DefaultPointCodes = view.DefaultsOf(entry.Key),
        };

    /// <summary>The next entries; null if the subscriber needs a snapshot.</summary>
    private (FeedWriter.State, List<FeedEntry>?) Step()
    {
        engine.FollowSplits();
        var state = engine.Feed.Current;
        return (
            state,
            _position < Math.Max(state.Log.KeptAfter, state.Find(name).EarlierFrom) || _position > state.Log.Last
                ? null
                : state.Log.ReadAfter(engine.Documents, _position, ChangeFeed.EntriesPerStep)
        );
    }

    private IEnumerable<FeedEntry> Tail(List<FeedEntry> entries, Subscriber subscriber)
    {
        foreach (var entry in entries.TakeWhile(entry => entry is not SnapshotStart && entry.Position != subscriber.ChangedAt))
        {
            _position = entry.Position;
            var view = subscriber.ViewAt(entry.Position);
            if (
                entry is RecordEntry change
                && (view.Show(change.Region, change.Before), view.Show(change.Region, change.After)) is var (before, after)
                && (before ?? after) is not null
            )
            {
                yield return Show(change, view, before, after) with
                {
                    Reason = after is null && change.After is not null ? FeedReason.Withdrawn : change.Reason,
                };
            }
        }

        if (entries.Count > 0)
        {
            yield return new Checkpoint { Position = _position };
        }
    }

    private async IAsyncEnumerable<FeedEntry> SnapshotAsync(
        SnapshotStart start,
        FeedView view,
        long meanwhile,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        // A whole snapshot also clears what the subscriber has from outside its filters.
        RegionRange[] parts = [.. start.Ranges.SelectMany(view.Narrow)];
        if (start.Reason != SnapshotReason.BulkChange || parts.Length > 0)
        {
            var past = new PointInTime(engine, start.Position);
            yield return start with
            {
                Position = meanwhile,
                Ranges = start.Reason == SnapshotReason.BulkChange ? parts : start.Ranges,
            };
            foreach (var part in parts)
            {
                await foreach (var records in past.ReadAsync(part, cancellationToken).ConfigureAwait(false))
                {
                    foreach (var record in records.Select(record => view.Show(part.Region, record)).OfType<NpacRecord>())
                    {
                        yield return new RecordEntry(part.Region, record.Key, FeedReason.Snapshot)
                        {
                            Position = meanwhile,
                            After = record,
                            Route = LogEntry.RouteOf(part.Region, record),
                            DefaultPointCodes = view.DefaultsOf(record.Key),
                        };
                    }
                }
            }

            if (past.IsLost)
            {
                // The next step starts a whole snapshot, which takes this one's place.
                yield break;
            }

            yield return new SnapshotEnd { Position = start.Position };
        }

        yield return new Checkpoint { Position = _position = start.Position };
    }

    /// <summary>Sends what new settings let through, change or take away.</summary>
    private async IAsyncEnumerable<FeedEntry> BackfillAsync(
        Subscriber subscriber,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var (past, earlier, view) = (new PointInTime(engine, subscriber.ChangedAt), subscriber.Earlier, subscriber.View);
        foreach (var part in view.Differences(earlier))
        {
            await foreach (var records in past.ReadAsync(part, cancellationToken).ConfigureAwait(false))
            {
                foreach (var record in records)
                {
                    var (before, after) = (earlier.Show(part.Region, record), view.Show(part.Region, record));
                    if (
                        before != after
                        || (after is NpaNxxRecord && earlier.DefaultsOf(record.Key) != view.DefaultsOf(record.Key))
                    )
                    {
                        var entry = new RecordEntry(
                            part.Region,
                            record.Key,
                            after is null ? FeedReason.Withdrawn : FeedReason.Backfill
                        )
                        {
                            Route = LogEntry.RouteOf(part.Region, record),
                        };
                        yield return Show(entry, view, before, after) with
                        {
                            Position = _position,
                        };
                    }
                }
            }
        }

        // A bulk change since may have removed what had to be withdrawn, and only a snapshot clears that.
        if (past.IsLost || past.MetBulkChange)
        {
            _position = -1;
            yield break;
        }

        yield return new Checkpoint { Position = _position = subscriber.ChangedAt };
    }

    /// <summary>Waits for a commit, or for a split to start or end.</summary>
    private async Task<bool> WaitAsync(FeedWriter.State state, CancellationToken cancellationToken)
    {
        var clock = engine.Options.TimeProvider;
        var next = engine
            .Status.SelectMany(region => region.Splits)
            .SelectMany(split => new[] { split.Start, split.End })
            .Where(time => time > state.Log.SplitsAsOf)
            .Append(state.Log.SplitsAsOf.AddDays(1))
            .Min();
        var wait = TimeSpan.FromTicks(
            Math.Clamp((next - clock.GetUtcNow()).Ticks, TimeSpan.TicksPerMillisecond, TimeSpan.TicksPerDay)
        );
        await state
            .Replaced.Task.WaitAsync(wait, clock, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellationToken.ThrowIfCancellationRequested();
        return true;
    }
}
