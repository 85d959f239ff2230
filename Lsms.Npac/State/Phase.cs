namespace Lsms.Npac.State;

internal enum Phase
{
    Pending,
    Conflict,
    CancelPending,
    Canceled,
    InForce,
    Deleted,
    Replaced,

    /// <summary>No LSMS took its activation.</summary>
    Failed,

    /// <summary>A port-to-original that was activated. It is never in force itself.</summary>
    PortedBack,
}
