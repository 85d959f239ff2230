namespace Lsms.Store;

/// <summary>A store as the client needs it. Implement this to keep the records in a database of your own.</summary>
/// <remarks>The rules that <see cref="ApplyAsync"/> must follow are in <c>docs/architecture.md</c>.</remarks>
public interface IRoutingStore
{
    /// <summary>Applies a batch in order and as a whole, and completes only once it would survive power loss.</summary>
    /// <returns>One outcome for each change.</returns>
    ValueTask<IReadOnlyList<ChangeOutcome>> ApplyAsync(ChangeBatch batch, CancellationToken cancellationToken = default);

    /// <summary>Reads the cursors of a region. A data type that never had one is left out.</summary>
    ValueTask<IReadOnlyDictionary<DataType, RecoveryCursor>> GetCursorsAsync(
        Region region,
        CancellationToken cancellationToken = default
    );

    /// <summary>Streams the records in force, by rising number. Changes may be applied while the stream is open.</summary>
    IAsyncEnumerable<NpacRecord> ReadAsync(Region region, RecordRange range, CancellationToken cancellationToken = default);
}
