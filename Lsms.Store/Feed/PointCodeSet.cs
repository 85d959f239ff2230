namespace Lsms.Store.Feed;

/// <summary>Point codes for the five services, as used in global title translation (GTT). One that is not set has no effect.</summary>
public sealed record PointCodeSet
{
    /// <summary>Custom local area signaling services.</summary>
    public DpcSsn Class { get; init; }

    /// <summary>The line information database.</summary>
    public DpcSsn Lidb { get; init; }

    /// <summary>Inter-switch voice mail.</summary>
    public DpcSsn Isvm { get; init; }

    /// <summary>Calling name.</summary>
    public DpcSsn Cnam { get; init; }

    /// <summary>The wireless short message service center.</summary>
    public DpcSsn Wsmsc { get; init; }
}
