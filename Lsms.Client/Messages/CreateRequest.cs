namespace Lsms.Client.Messages;

/// <summary>Asks the NPAC to create an NPA-NXX or LRN. The NPAC gives it its id and creation time. CMIP only.</summary>
public sealed record CreateRequest(NetworkRecord Record) : Message;
