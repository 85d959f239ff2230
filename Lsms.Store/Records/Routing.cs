namespace Lsms;

/// <summary>The switch and provider that serve a number, and where its SS7 queries go.</summary>
public sealed record Routing(Lrn Lrn, Spid Spid)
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
