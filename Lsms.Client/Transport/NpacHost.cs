namespace Lsms.Client;

/// <summary>The two sites of an NPAC.</summary>
public enum NpacHost
{
    /// <summary>The usual site.</summary>
    Primary,

    /// <summary>The site that takes over.</summary>
    Backup,
}
