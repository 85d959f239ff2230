namespace Lsms.Client.Messages;

/// <summary>Starts an association. In recovery mode the NPAC holds live downloads back until recovery is complete.</summary>
public sealed record BindRequest(Spid Spid, Region Region, bool RecoveryMode) : Message;
