namespace Lsms.Client.Messages;

/// <summary>Ends recovery mode. The downloads that were held back follow.</summary>
public sealed record RecoveryCompleteRequest : Message;
