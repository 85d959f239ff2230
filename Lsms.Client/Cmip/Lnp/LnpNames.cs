namespace Lsms.Client.Cmip;

/// <summary>
/// Every OID and number of the number portability payloads, which <c>lsms-lnp.asn</c> describes. The root, its branches and
/// the items marked confirmed come from public documents. Everything else is provisional.
/// </summary>
internal static class LnpNames
{
    public const string Root = "1.3.6.1.4.1.103.7.0.0";

    // Classes. Confirmed: 2, 12, 14 and 15.
    public const string LocalSms = Root + ".3.2",
        Network = Root + ".3.11",
        NpacSms = Root + ".3.12",
        ServiceProvs = Root + ".3.13";
    public const string Subscriptions = Root + ".3.14",
        ServiceProv = Root + ".3.15",
        Filter = Root + ".3.25";

    // Actions. Confirmed: 1 and 15.
    public const string Download = Root + ".6.1",
        RecoveryComplete = Root + ".6.2",
        RangeCreate = Root + ".6.6",
        NotificationRecovery = Root + ".6.15",
        Migration = Root + ".6.21";

    // Notifications. Confirmed: 24.
    public const string FirstPort = Root + ".5.7",
        Heartbeat = Root + ".5.24",
        SwimResults = Root + ".5.25";

    // Parameters.
    public const string AccessControl = Root + ".8.1",
        ErrorInfo = Root + ".8.2";

    // Attributes that every kind of record has.
    public const string Holder = Root + ".2.201",
        Birth = Root + ".2.202",
        LnpType = Root + ".2.203",
        Reason = Root + ".2.204",
        ActivityTime = Root + ".2.205";
    public const string Status = Root + ".2.206",
        PortToOriginal = Root + ".2.207",
        FailedList = Root + ".2.208",
        Profile = Root + ".2.209",
        Name = Root + ".2.210";

    /// <summary>In the order of <see cref="RecordKind"/>. A provider's id is its SPID.</summary>
    public static readonly Kind[] Kinds =
    [
        new(RecordKind.Provider, Root + ".3.17", Root + ".2.220", Root + ".2.230", Network),
        new(RecordKind.NpaNxx, Root + ".3.18", Root + ".2.221", Root + ".2.231", Network),
        new(RecordKind.Lrn, Root + ".3.16", Root + ".2.222", Root + ".2.232", Network),
        new(RecordKind.NpaNxxX, Root + ".3.31", Root + ".2.223", Root + ".2.233", Network),
        new(RecordKind.SubscriptionVersion, Root + ".3.20", Root + ".2.224", Root + ".2.234", Subscriptions),
        new(RecordKind.Block, Root + ".3.29", Root + ".2.225", Root + ".2.235", Subscriptions),
    ];

    /// <summary>The attribute of each <see cref="RecordField"/>, in its order.</summary>
    public static readonly string[] Fields = [.. RecordFields.All.Select(field => $"{Root}.2.{240 + (int)field}")];

    /// <summary>The class of each <see cref="Messages.NpacContainer"/>, in its order.</summary>
    public static readonly string[] Containers = [NpacSms, ServiceProvs, Network, Subscriptions];

    /// <summary>The numbers of <c>ErrorInfo.code</c>.</summary>
    public static readonly NpacErrorCode[] Errors =
    [
        NpacErrorCode.Failed,
        NpacErrorCode.ProcessingFailure,
        NpacErrorCode.AccessDenied,
        NpacErrorCode.InvalidValue,
        NpacErrorCode.NotFound,
        NpacErrorCode.TimeRangeInvalid,
        NpacErrorCode.CriteriaTooLarge,
        NpacErrorCode.ComplexityLimitation,
        NpacErrorCode.RetrySameHost,
        NpacErrorCode.TryOtherHost,
        NpacErrorCode.NewBindReceived,
        NpacErrorCode.NotSupported,
        NpacErrorCode.Timeout,
        NpacErrorCode.LinkLost,
        NpacErrorCode.ProtocolError,
    ];

    internal sealed record Kind(RecordKind Value, string Class, string Id, string Number, string Container);
}
