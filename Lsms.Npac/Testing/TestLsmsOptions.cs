namespace Lsms.Npac;

/// <summary>How one LSMS of a <see cref="TestRegion"/> is set up.</summary>
public sealed record TestLsmsOptions
{
    /// <summary>Its provider. The default is 1234.</summary>
    public string Spid { get; init; } = "1234";

    /// <summary>Its profile at the NPAC. The client's options follow from it.</summary>
    public LsmsProfile Profile { get; init; } = new();

    /// <summary>A store of your own, which the region does not dispose. By default, a new one in memory.</summary>
    public IRoutingStore? Store { get; init; }

    /// <summary>Changes the client's options.</summary>
    public Func<LsmsClientOptions, LsmsClientOptions>? Client { get; init; }
}
