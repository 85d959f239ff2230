namespace Lsms.Hosting;

/// <summary>One region's client. It needs one of <see cref="Xml"/>, <see cref="Cmip"/> and <see cref="Transport"/>.</summary>
public sealed class RegionOptions
{
    private static readonly LsmsClientOptions Defaults = new() { Spid = "", Region = default };

    /// <summary>The region's name, such as <c>midwest</c> or <c>mid-atlantic</c>.</summary>
    public string Region { get; set; } = "";

    /// <summary>See <see cref="LsmsClientOptions.Spid"/>.</summary>
    public string Spid { get; set; } = "";

    /// <summary>The XML interface.</summary>
    public XmlTransportOptions? Xml { get; set; }

    /// <summary>The CMIP interface.</summary>
    public CmipTransportOptions? Cmip { get; set; }

    /// <summary>A transport of your own, set in code.</summary>
    public Func<IServiceProvider, INpacTransport>? Transport { get; set; }

    /// <summary>See <see cref="LsmsClientOptions.UsesSwim"/>.</summary>
    public bool UsesSwim { get; set; } = Defaults.UsesSwim;

    /// <summary>See <see cref="LsmsClientOptions.UsesBlocks"/>.</summary>
    public bool UsesBlocks { get; set; } = Defaults.UsesBlocks;

    /// <summary>See <see cref="LsmsClientOptions.EndsSuspendMode"/>.</summary>
    public bool EndsSuspendMode { get; set; } = Defaults.EndsSuspendMode;

    /// <summary>See <see cref="LsmsClientOptions.FilteredCodes"/>.</summary>
    public IList<string> FilteredCodes { get; } = [];

    /// <summary>See <see cref="LsmsClientOptions.RequestTimeout"/>.</summary>
    public TimeSpan RequestTimeout { get; set; } = Defaults.RequestTimeout;

    /// <summary>See <see cref="LsmsClientOptions.HeartbeatInterval"/>.</summary>
    public TimeSpan HeartbeatInterval { get; set; } = Defaults.HeartbeatInterval;

    /// <summary>See <see cref="LsmsClientOptions.MaxReconnectDelay"/>.</summary>
    public TimeSpan MaxReconnectDelay { get; set; } = Defaults.MaxReconnectDelay;

    internal LsmsClientOptions ToClientOptions() =>
        new()
        {
            Spid = Spid,
            Region = StoreJson.Parse<Region>(Region, "region", StoreJson.NameOf),
            UsesSwim = UsesSwim,
            UsesBlocks = UsesBlocks,
            EndsSuspendMode = EndsSuspendMode,
            FilteredCodes = [.. FilteredCodes.Select(NpaNxx.Parse)],
            RequestTimeout = RequestTimeout,
            HeartbeatInterval = HeartbeatInterval,
            MaxReconnectDelay = MaxReconnectDelay,
        };
}
