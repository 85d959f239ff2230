namespace Lsms.Client;

/// <summary>The part of a provider's record that only the provider and the NPAC see.</summary>
/// <param name="Contact">The main contact.</param>
/// <param name="NetworkAddress">The address of the provider's system.</param>
public sealed record ProviderProfile(ProviderContact Contact, string NetworkAddress)
{
    /// <summary>The operations contact.</summary>
    public ProviderContact? OperationsContact { get; init; }
}
