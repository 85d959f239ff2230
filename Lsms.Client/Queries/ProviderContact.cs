namespace Lsms.Client;

/// <summary>Someone whom the NPAC can reach at a provider.</summary>
/// <param name="Name">The person or desk.</param>
/// <param name="Phone">Ten digits.</param>
public sealed record ProviderContact(string Name, string Phone);
