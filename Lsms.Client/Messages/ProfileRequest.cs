namespace Lsms.Client.Messages;

/// <summary>Asks the NPAC to replace this provider's contacts and network address. CMIP only.</summary>
public sealed record ProfileRequest(ProviderProfile Profile) : Message;
