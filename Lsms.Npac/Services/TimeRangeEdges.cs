namespace Lsms.Npac;

/// <summary>Which ends of a requested time range the NPAC counts in. The test plans do not say, so an LSMS must cope with each.</summary>
public enum TimeRangeEdges
{
    /// <summary>The first and the last second.</summary>
    Both,

    /// <summary>The first second, and not the last.</summary>
    StartOnly,

    /// <summary>The last second, and not the first.</summary>
    EndOnly,
}
