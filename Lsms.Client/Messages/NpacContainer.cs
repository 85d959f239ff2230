namespace Lsms.Client.Messages;

/// <summary>The objects under which the CMIP interface arranges its data.</summary>
public enum NpacContainer
{
    /// <summary><c>lnpNPAC-SMS</c>.</summary>
    NpacSms,

    /// <summary><c>lnpServiceProvs</c>.</summary>
    ServiceProviders,

    /// <summary><c>lnpNetwork</c>.</summary>
    Network,

    /// <summary><c>lnpSubscriptions</c>.</summary>
    Subscriptions,
}
