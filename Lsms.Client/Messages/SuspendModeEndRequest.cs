namespace Lsms.Client.Messages;

/// <summary>Ends suspend mode. The downloads that were held back follow.</summary>
public sealed record SuspendModeEndRequest : Message;
