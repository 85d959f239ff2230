using System.Runtime.CompilerServices;

namespace Lsms.Npac;

/// <summary>Lets a test region see when a store is at work, so that it can wait for a real disk or database.</summary>
internal sealed class TrackedStore(IRoutingStore store, TestScheduler scheduler) : IRoutingStore
{
    public ValueTask<IReadOnlyList<ChangeOutcome>> ApplyAsync(ChangeBatch batch, CancellationToken cancellationToken = default) =>
        scheduler.TrackAsync(store.ApplyAsync(batch, cancellationToken));

    public ValueTask<IReadOnlyDictionary<DataType, RecoveryCursor>> GetCursorsAsync(
        Region region,
        CancellationToken cancellationToken = default
    ) => scheduler.TrackAsync(store.GetCursorsAsync(region, cancellationToken));

    public async IAsyncEnumerable<NpacRecord> ReadAsync(
        Region region,
        RecordRange range,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        await using var records = store.ReadAsync(region, range, cancellationToken).GetAsyncEnumerator(cancellationToken);
        while (await scheduler.TrackAsync(records.MoveNextAsync()))
        {
            yield return records.Current;
        }
    }
}
