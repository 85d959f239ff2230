using Lsms.Store.Tables;

namespace Lsms.Store.Feed;

/// <summary>Compares an element with the store from wide ranges down to single records, following only the ranges that differ.</summary>
internal sealed class ElementAudit(StoreEngine engine, FeedView view, INetworkElement element)
{
    private const int LeafRecords = 256;
    private const int FanOut = 32;

    private long _records;
    private long _repairs;
    private long _exchanged;

    public async Task<ElementAuditResult> RunAsync(CancellationToken cancellationToken)
    {
        foreach (
            var part in FeedView.Everything.Where(part => part.Range.Kind is RecordKind.SubscriptionVersion or RecordKind.Block)
        )
        {
            // The leaves cover every number, so that a record which the element has too many falls in one.
            List<Leaf> leaves = [new(0, part.Range.Last, default)];
            await foreach (var record in ReadAsync(part, cancellationToken).ConfigureAwait(false))
            {
                if (leaves[^1].Checksum.Count == LeafRecords && record.Key.Number is { } number)
                {
                    leaves[^1] = leaves[^1] with { Last = number - 1 };
                    leaves.Add(new(number, part.Range.Last, default));
                }

                leaves[^1] = leaves[^1] with { Checksum = leaves[^1].Checksum.Add(RecordChecksum.Of(record)) };
                _records++;
            }

            await CompareAsync(part, [.. leaves], cancellationToken).ConfigureAwait(false);
        }

        return new(_records, _repairs, _exchanged);
    }

    private async IAsyncEnumerable<RoutingRecord> ReadAsync(
        RegionRange whole,
        [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        foreach (var part in view.Narrow(whole))
        {
            await foreach (
                var record in RecordReader
                    .ReadAsync(engine, part.Region, part.Range, new() { ByEveryNumber = true }, cancellationToken)
                    .ConfigureAwait(false)
            )
            {
                if (view.Show(part.Region, record) is RoutingRecord shown)
                {
                    yield return shown;
                }
            }
        }
    }

    private async Task CompareAsync(RegionRange part, Leaf[] leaves, CancellationToken cancellationToken)
    {
        Leaf[][] groups = [.. leaves.Chunk(((leaves.Length - 1) / FanOut) + 1)];
        RecordRange[] ranges = [.. groups.Select(group => new RecordRange(part.Range.Kind, group[0].First, group[^1].Last))];
        var theirs = await element.GetChecksumsAsync(part.Region, ranges, cancellationToken).ConfigureAwait(false);
        _exchanged += ranges.Length;
        for (int i = 0; i < groups.Length; i++)
        {
            var ours = groups[i]
                .Aggregate(default(RangeChecksum), (sum, leaf) =>
                    new(sum.Count + leaf.Checksum.Count, unchecked(sum.Sum + leaf.Checksum.Sum))
                );
            if (ours != theirs[i])
            {
                await (
                    groups[i].Length > 1
                        ? CompareAsync(part, groups[i], cancellationToken)
                        : RepairAsync(part with { Range = ranges[i] }, cancellationToken)
                ).ConfigureAwait(false);
            }
        }
    }

    private async Task RepairAsync(RegionRange part, CancellationToken cancellationToken)
    {
        var theirs = (
            await element.GetRecordChecksumsAsync(part.Region, part.Range, cancellationToken).ConfigureAwait(false)
        ).ToDictionary();
        _exchanged += theirs.Count;
        var repairs = new List<RecordEntry>();
        await foreach (var record in ReadAsync(part, cancellationToken).ConfigureAwait(false))
        {
            if (!theirs.Remove(record.Key.Number.GetValueOrDefault(), out long checksum) || checksum != RecordChecksum.Of(record))
            {
                repairs.Add(
                    new(part.Region, record.Key, FeedReason.Correction)
                    {
                        After = record,
                        Route = LogEntry.RouteOf(part.Region, record),
                    }
                );
            }
        }

        repairs.AddRange(
            theirs
                .Keys.Order()
                .Select(number => new RecordEntry(part.Region, new(part.Range.Kind, null, number), FeedReason.Correction)
                {
                    Route =
                        part.Range.Kind == RecordKind.SubscriptionVersion
                            ? view.Show(engine.Routes.Lookup(new(number), engine.Options.TimeProvider))
                            : null,
                })
        );
        _repairs += repairs.Count;
        await (repairs.Count > 0 ? element.RepairAsync(repairs, cancellationToken) : Task.CompletedTask).ConfigureAwait(false);
    }

    private readonly record struct Leaf(long First, long Last, RangeChecksum Checksum);
}
