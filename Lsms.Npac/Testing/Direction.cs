namespace Lsms.Npac;

/// <summary>Which way a message goes.</summary>
public enum Direction
{
    /// <summary>From the NPAC to the LSMS.</summary>
    ToLsms,

    /// <summary>From the LSMS to the NPAC.</summary>
    ToNpac,
}
