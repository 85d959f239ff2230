namespace Lsms.Store;

/// <summary>What a SPID migration moved, or in a dry run would move. All counts are zero if it had been applied before.</summary>
public sealed record MigrationResult
{
    /// <summary>The LRN records moved.</summary>
    public int Lrns { get; init; }

    /// <summary>The NPA-NXX records moved.</summary>
    public int NpaNxxs { get; init; }

    /// <summary>The NPA-NXX-X records moved.</summary>
    public int NpaNxxXs { get; init; }

    /// <summary>The SVs and blocks moved, for each LRN that was listed, and for the pseudo-LRN if it had any.</summary>
    public IReadOnlyList<LrnMigration> ByLrn { get; init; } = [];

    /// <summary>The records moved that the store knows as of a later time than their file's, which may be out of date.</summary>
    public int NewerRecords { get; init; }
}
