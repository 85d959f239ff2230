namespace Lsms.Store;

/// <summary>Why a store could not do its work.</summary>
public enum StoreError
{
    /// <summary>The folder holds no store.</summary>
    NotFound,

    /// <summary>Another process, or another instance in this one, has the store open.</summary>
    InUse,

    /// <summary>A later version of Lsms wrote the store.</summary>
    NewerFormat,

    /// <summary>A checksum or an index is wrong. Restore a backup or load the region again into a new store.</summary>
    Damaged,

    /// <summary>The disk refused a read or write, for example because it is full. The operation can be tried again.</summary>
    DiskFailure,
}
