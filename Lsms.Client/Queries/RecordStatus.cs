namespace Lsms.Client;

/// <summary>The status of a record at the NPAC. Providers and network data are only ever active or old.</summary>
public enum RecordStatus
{
    /// <summary>In force.</summary>
    Active,

    /// <summary>Created, and not yet activated.</summary>
    Pending,

    /// <summary>Pending, and contested by the old provider.</summary>
    Conflict,

    /// <summary>Pending, and canceled by one of the two providers.</summary>
    CancelPending,

    /// <summary>Never activated.</summary>
    Canceled,

    /// <summary>Being broadcast.</summary>
    Sending,

    /// <summary>Activated, but some LSMS has not confirmed it.</summary>
    PartialFailure,

    /// <summary>No LSMS took the activation.</summary>
    Failed,

    /// <summary>In force, with a disconnect set for later.</summary>
    DisconnectPending,

    /// <summary>Deleted, or replaced by a newer one.</summary>
    Old,
}
