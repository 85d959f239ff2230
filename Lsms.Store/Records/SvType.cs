namespace Lsms;

/// <summary>The kind of service on a number. The values are provisional; others up to 62 are kept as they are.</summary>
public enum SvType
{
    /// <summary>Wireline.</summary>
    Wireline = 0,

    /// <summary>Wireless.</summary>
    Wireless = 1,

    /// <summary>Voice over IP, without numbering resources of its own.</summary>
    Voip = 2,

    /// <summary>Voice over Wi-Fi.</summary>
    VoWifi = 3,

    /// <summary>Prepaid wireless.</summary>
    PrepaidWireless = 4,

    /// <summary>Voice over IP, with numbering resources of its own.</summary>
    InterconnectedVoip = 5,
}
