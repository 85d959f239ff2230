namespace Lsms.Client.Messages;

/// <summary>Asks the NPAC to delete an NPA-NXX or LRN. CMIP only.</summary>
public sealed record DeleteRequest(RecordKey Key) : Message;
