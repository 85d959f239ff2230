namespace Lsms;

/// <summary>The kind of service provider. The values are provisional; others up to 62 are kept as they are.</summary>
public enum ProviderType
{
    /// <summary>A wireline carrier.</summary>
    Wireline = 0,

    /// <summary>A wireless carrier.</summary>
    Wireless = 1,

    /// <summary>Not a carrier.</summary>
    NonCarrier = 2,

    /// <summary>An interconnected VoIP provider.</summary>
    InterconnectedVoip = 3,
}
