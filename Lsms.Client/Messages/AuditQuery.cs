namespace Lsms.Client.Messages;

/// <summary>Asks the LSMS for the records that it holds in a range. It is answered by <see cref="AuditReply"/>.</summary>
public sealed record AuditQuery(RecordRange Range) : Message;
