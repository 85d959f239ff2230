namespace Lsms.Npac;

/// <summary>What an audit found.</summary>
/// <param name="RecordsCompared">The records that the NPAC or the LSMS had.</param>
/// <param name="Discrepancies">Those that differed, for each of which a correction was sent.</param>
public sealed record AuditResult(long RecordsCompared, IReadOnlyList<Discrepancy> Discrepancies);
