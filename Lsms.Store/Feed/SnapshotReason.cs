namespace Lsms.Store.Feed;

/// <summary>Why a subscriber is sent a snapshot.</summary>
public enum SnapshotReason
{
    /// <summary>It has confirmed no position in this store.</summary>
    NewSubscriber,

    /// <summary>Entries that it had not confirmed are no longer kept.</summary>
    FellBehind,

    /// <summary>A load, a migration or a split changed these ranges.</summary>
    BulkChange,
}
