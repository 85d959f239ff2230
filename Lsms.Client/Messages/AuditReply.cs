namespace Lsms.Client.Messages;

/// <summary>Records that the LSMS holds. A long answer comes as linked replies.</summary>
public sealed record AuditReply(IReadOnlyList<NpacRecord> Records) : Reply;
