namespace Lsms.Npac;

/// <summary>A record that an LSMS has wrong.</summary>
/// <param name="Lsms">The LSMS's provider.</param>
/// <param name="Expected">The NPAC's record; null if the LSMS's is obsolete.</param>
/// <param name="Actual">The LSMS's record; null if it is missing.</param>
public sealed record Discrepancy(Spid Lsms, NpacRecord? Expected, NpacRecord? Actual);
