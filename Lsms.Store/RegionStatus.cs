namespace Lsms.Store;

/// <summary>What a store holds of one region.</summary>
public sealed record RegionStatus
{
    /// <summary>The region.</summary>
    public required Region Region { get; init; }

    /// <summary>The number of records in force, for every kind.</summary>
    public required IReadOnlyDictionary<RecordKind, long> Counts { get; init; }

    /// <summary>The recovery cursors. A data type that never had one is left out.</summary>
    public required IReadOnlyDictionary<DataType, RecoveryCursor> Cursors { get; init; }

    /// <summary>The NPA splits, past ones included.</summary>
    public IReadOnlyList<NpaSplit> Splits { get; init; } = [];

    /// <summary>The number of deletes, re-ports and modifies remembered.</summary>
    public required long HistoryEntries { get; init; }
}
