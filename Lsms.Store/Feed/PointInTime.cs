using System.Runtime.CompilerServices;
using Lsms.Store.Tables;

namespace Lsms.Store.Feed;

/// <summary>
/// Reads records as they stood at one position, while changes go on: the entries since then say what to undo. A bulk change
/// cannot be undone, so its ranges may read newer; the subscriber gets them again when it comes to that entry.
/// </summary>
internal sealed class PointInTime(StoreEngine engine, long position)
{
    private readonly Dictionary<(Region, RecordKind), SortedDictionary<long, NpacRecord?>> _asTheyWere = [];
    private long _undoneThrough = position;

    /// <summary>Whether entries that were needed have been let go, so that the reading ended early.</summary>
    public bool IsLost { get; private set; }

    public bool MetBulkChange { get; private set; }

    public async IAsyncEnumerable<List<NpacRecord>> ReadAsync(
        RegionRange part,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        for (RecordRange? remaining = part.Range; remaining is { } range && !IsLost;)
        {
            (var records, remaining) = await engine
                .ReadAsync(part.Region, data => Step(data, range), ([], null), cancellationToken)
                .ConfigureAwait(false);
            yield return records;
        }
    }

    private (List<NpacRecord>, RecordRange?) Step(RegionData data, RecordRange range)
    {
        var log = engine.Feed.Current.Log;
        IsLost = _undoneThrough < log.KeptAfter;
        if (!IsLost && _undoneThrough < log.Last)
        {
            foreach (var entry in log.ReadAfter(engine.Documents, _undoneThrough, ChangeFeed.EntriesPerStep))
            {
                _undoneThrough = entry.Position;
                MetBulkChange |= entry is SnapshotStart;
                if (entry is RecordEntry { Key: var key } change)
                {
                    (
                        _asTheyWere.TryGetValue((change.Region, key.Kind), out var table)
                            ? table
                            : _asTheyWere[(change.Region, key.Kind)] = []
                    ).TryAdd(key.Number.GetValueOrDefault(), change.Before);
                }
            }
        }

        if (IsLost || _undoneThrough < log.Last)
        {
            return ([], range);
        }

        var (records, remaining) = RecordReader.ReadStep(data, range, log.SplitsAsOf, new() { ByEveryNumber = true });
        long end = remaining?.First ?? (range.Last + 1);
        var undone = _asTheyWere
            .GetValueOrDefault((data.Region, range.Kind))
            ?.SkipWhile(pair => pair.Key < range.First)
            .TakeWhile(pair => pair.Key < end)
            .ToDictionary();
        return (
            undone is not { Count: > 0 }
                ? records
                :
                [
                    .. records
                        .Where(record => !undone.ContainsKey(record.Key.Number.GetValueOrDefault()))
                        .Concat(undone.Values.OfType<NpacRecord>())
                        .OrderBy(record => record.Key.Number),
                ],
            remaining
        );
    }
}
