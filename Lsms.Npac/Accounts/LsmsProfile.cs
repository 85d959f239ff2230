namespace Lsms.Npac;

/// <summary>What the NPAC has on file for one LSMS. Unless said otherwise, each indicator is on by default.</summary>
public sealed record LsmsProfile
{
    /// <summary>The interface. The default is CMIP.</summary>
    public NpacInterface NpacInterface { get; init; }

    /// <summary>Whether the LSMS may bind.</summary>
    public bool MayBind { get; init; } = true;

    /// <summary>Whether it gets SVs and blocks. While this is off they are missed, not queued.</summary>
    public bool DownloadsRoutes { get; init; } = true;

    /// <summary>Whether it gets providers and network data. While this is off they are missed, not queued.</summary>
    public bool DownloadsNetworkData { get; init; } = true;

    /// <summary>Whether a SWIM list is kept for it. CMIP only.</summary>
    public bool Swim { get; init; } = true;

    /// <summary>Whether long recovery answers come as linked replies. CMIP only.</summary>
    public bool LinkedReplies { get; init; } = true;

    /// <summary>Whether it can recover providers.</summary>
    public bool ProviderRecovery { get; init; } = true;

    /// <summary>Whether it takes blocks (EDR). If not, it gets a thousand pooled SVs for each.</summary>
    public bool Blocks { get; init; } = true;

    /// <summary>Whether it gets NPA-NXX-Xs.</summary>
    public bool NpaNxxX { get; init; } = true;

    /// <summary>Whether it takes a new NPA-NXX date as a modify. If not, CMIP sends a delete and a create.</summary>
    public bool NpaNxxModification { get; init; } = true;

    /// <summary>Whether it takes online SPID migrations.</summary>
    public bool OnlineMigration { get; init; } = true;

    /// <summary>Whether it can be put in suspend mode. XML only.</summary>
    public bool SuspendMode { get; init; } = true;

    /// <summary>Whether a large SV query is answered in pages, and not refused.</summary>
    public bool EnhancedQuery { get; init; } = true;

    /// <summary>Whether it is told <c>delete-pto</c>, and not <c>delete1</c>. The plans have this for XML only; here it works on both.</summary>
    public bool DeletePto { get; init; } = true;

    /// <summary>Whether errors carry an application error code. The default is false.</summary>
    public bool ApplicationErrors { get; init; }

    /// <summary>Whether it gets a provider's type.</summary>
    public bool ProviderType { get; init; } = true;

    /// <summary>Whether it gets WSMSC point codes.</summary>
    public bool Wsmsc { get; init; } = true;

    /// <summary>Whether it gets the SV type.</summary>
    public bool SvType { get; init; } = true;

    /// <summary>Whether it gets optional data.</summary>
    public bool OptionalData { get; init; } = true;

    /// <summary>Whether it gets records with the pseudo-LRN.</summary>
    public bool PseudoLrn { get; init; } = true;

    /// <summary>Whether a message is repeated until it is answered, even after the LSMS went on the failed list. XML only.</summary>
    public bool RetriesUntilAnswered { get; init; } = true;
}
