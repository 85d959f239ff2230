namespace Lsms.Store.Feed;

/// <summary>Why a subscriber is sent a record.</summary>
public enum FeedReason
{
    /// <summary>The NPAC created it. It may replace an earlier one with the same number.</summary>
    New,

    /// <summary>The NPAC changed it.</summary>
    Modified,

    /// <summary><c>delete1</c>: the NPAC removed it. For an SV, the number is disconnected.</summary>
    Delete,

    /// <summary><c>delete-pto</c>: the number went back to its original switch, and still works.</summary>
    DeletePto,

    /// <summary>An audit or a repair found it wrong.</summary>
    Correction,

    /// <summary>It is part of a snapshot.</summary>
    Snapshot,

    /// <summary>The subscriber's new settings let it through, or give it other point codes.</summary>
    Backfill,

    /// <summary>It still exists, but no longer passes the subscriber's filters.</summary>
    Withdrawn,
}
