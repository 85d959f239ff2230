namespace Lsms.Client.Messages;

/// <summary>Asks the NPAC to stop, or to resume, this LSMS's downloads for a code. CMIP only.</summary>
public sealed record FilterRequest(NpaNxx NpaNxx, bool IsFiltered) : Message;
