namespace Lsms.Store;

/// <summary>What a store did with a change.</summary>
public enum ChangeOutcome
{
    /// <summary>The change took effect.</summary>
    Applied,

    /// <summary>The store already held this.</summary>
    Unchanged,

    /// <summary>The store holds something newer, and kept it.</summary>
    Stale,

    /// <summary>Nothing was applied: the change modifies an unknown record, or is older than the history kept. Fetch the record.</summary>
    NeedsRecord,
}
