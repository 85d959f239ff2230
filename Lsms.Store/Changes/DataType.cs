namespace Lsms.Store;

/// <summary>The five types of data that are recovered one after another.</summary>
public enum DataType
{
    /// <summary>Service providers.</summary>
    Providers = 0,

    /// <summary>NPA-NXXs, LRNs and NPA-NXX-Xs.</summary>
    Network = 1,

    /// <summary>SVs.</summary>
    SubscriptionVersions = 2,

    /// <summary>Number pool blocks.</summary>
    Blocks = 3,

    /// <summary>Notifications, such as that of a code's first port.</summary>
    Notifications = 4,
}
