namespace Lsms.Store;

/// <summary>What loading one file did.</summary>
public sealed record LoadResult
{
    /// <summary>The file.</summary>
    public required string Path { get; init; }

    /// <summary>The kind of its records.</summary>
    public required RecordKind Kind { get; init; }

    /// <summary>The records in the file.</summary>
    public long Records { get; init; }

    /// <summary>The records that changed the store.</summary>
    public long Applied { get; init; }

    /// <summary>The records passed over because the store knows something newer.</summary>
    public long Stale { get; init; }

    /// <summary>The records passed over because they are older than the history kept. A newer file has them.</summary>
    public long TooOld { get; init; }

    /// <summary>The records removed because this full file does not list them.</summary>
    public long Purged { get; init; }

    /// <summary>Whether this time-range file starts after the recovery cursor, so that changes between may be missing.</summary>
    public bool LeavesGap { get; init; }

    /// <summary>What the operator should check: times ahead of the clock, and rows that the file gives no order for.</summary>
    /// <remarks>They may name phone numbers, and so are not logged.</remarks>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
