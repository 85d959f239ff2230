using System.Xml.Linq;

namespace Lsms.Client.Xml;

/// <summary>
/// Every name of the XML interface. The official schema is not at hand, so all are provisional but for the operations that
/// the test plans name. Whoever corrects one here must correct <c>lsms-xml.xsd</c> too.
/// </summary>
internal static class XmlNames
{
    public const string SchemaVersion = "1.0";

    public const string CreateDownload = "CreateDownload",
        ModifyDownload = "ModifyDownload",
        DeleteDownload = "DeleteDownload";
    public const string QueryRequest = "QueryRequest",
        QueryReply = "QueryReply",
        AuditPrefix = "QueryLsms",
        Request = "Request",
        Reply = "Reply";
    public const string NetworkByTime = "SpidAndNetworkData",
        SuspendModeEnd = "SuspendModeEnd",
        KeepAlive = "KeepAlive",
        KeepAliveReply = "KeepAliveReply";
    public const string DownloadReply = "DownloadReply",
        NotificationReply = "NotificationReply",
        ProcessingError = "ProcessingError";
    public const string FirstPort = "NewNpaNxxNotification",
        Migration = "LnpSpidMigrationNotification";

    public const string Success = "success",
        BroadcastTime = "svb_broadcast_timestamp";

    public static readonly XNamespace Namespace = "urn:lnp:npac:1.0";
    public static readonly XName Nil = XName.Get("nil", "http://www.w3.org/2001/XMLSchema-instance");

    public static readonly XName Root = N("LSMSMessages"),
        Header = N("MessageHeader"),
        Content = N("MessageContent"),
        Envelope = N("Message"),
        SyncAck = N("SyncAck");
    public static readonly XName ToLsms = N("npac_to_lsms"),
        ToNpac = N("lsms_to_npac");
    public static readonly XName Version = N("schema_version"),
        SpId = N("sp_id"),
        SpKey = N("sp_key"),
        NpacRegion = N("npac_region"),
        Departure = N("departure_timestamp");
    public static readonly XName InvokeId = N("invoke_id"),
        Origination = N("origination_timestamp"),
        NewSession = N("new_session");
    public static readonly XName ReplyStatus = N("reply_status"),
        BasicCode = N("basic_code"),
        StatusCode = N("status_code"),
        StatusInfo = N("status_info");
    public static readonly XName Also = N("also"),
        LnpType = N("sv_lnp_type"),
        Reason = N("download_reason"),
        Activity = N("activity_timestamp");
    public static readonly XName OptionalData = N("svb_optional_data"),
        OptionalField = N("od_field"),
        OptionalName = N("od_name"),
        OptionalValue = N("od_value");
    public static readonly XName Expression = N("query_expression"),
        Remaining = N("remaining_count"),
        MoreData = N("more_data");
    public static readonly XName Status = N("status"),
        PortToOriginal = N("sv_porting_to_original"),
        FailedSp = N("failed_sp_id");
    public static readonly XName OldSp = N("old_sp_id"),
        NewSp = N("new_sp_id");
    public static readonly XName Contact = N("sp_contact"),
        OperationsContact = N("sp_operations_contact"),
        ContactName = N("contact_name"),
        ContactPhone = N("contact_phone"),
        Address = N("sp_network_address");

    /// <summary>In the order of <see cref="RecordKind"/>.</summary>
    public static readonly Kind[] Kinds =
    [
        new(RecordKind.Provider, "Spid", N("sp"), null, SpId, null, null),
        new(
            RecordKind.NpaNxx,
            "NpaNxx",
            N("npa_nxx"),
            N("npa_nxx_id"),
            N("npa_nxx_value"),
            SpId,
            N("npa_nxx_creation_timestamp")
        ),
        new(RecordKind.Lrn, "Lrn", N("lrn"), N("lrn_id"), N("lrn_value"), SpId, N("lrn_creation_timestamp")),
        new(
            RecordKind.NpaNxxX,
            "NpaNxxDx",
            N("npa_nxx_x"),
            N("npa_nxx_x_id"),
            N("npa_nxx_x_value"),
            SpId,
            N("npa_nxx_x_creation_timestamp")
        ),
        new(
            RecordKind.SubscriptionVersion,
            "Sv",
            N("sv"),
            N("sv_id"),
            N("sv_tn"),
            N("svb_new_sp"),
            N("svb_activation_timestamp")
        ),
        new(
            RecordKind.Block,
            "Npb",
            N("block"),
            N("block_id"),
            N("block_dash_x"),
            N("svb_new_sp"),
            N("svb_activation_timestamp")
        ),
    ];

    /// <summary>In the order of <see cref="RecordField"/>. Those with capitals are values of <c>od_name</c>; a <c>*</c> stands for the record's element.</summary>
    public static readonly string[] Fields =
    [
        "svb_lrn",
        "svb_class_dpc",
        "svb_class_ssn",
        "svb_lidb_dpc",
        "svb_lidb_ssn",
        "svb_isvm_dpc",
        "svb_isvm_ssn",
        "svb_cnam_dpc",
        "svb_cnam_ssn",
        "svb_wsmsc_dpc",
        "svb_wsmsc_ssn",
        "svb_sv_type",
        "svb_end_user_location_value",
        "svb_end_user_location_type",
        "svb_billing_id",
        "ALTSPID",
        "LASTALTSPID",
        "ALTEULV",
        "ALTEULT",
        "ALTBID",
        "VOICEURI",
        "MMSURI",
        "SMSURI",
        "*_effective_timestamp",
        "*_modified_timestamp",
        "sp_name",
        "sp_type",
    ];

    // Each in the order of its enum.
    public static readonly string[] Reasons = ["new1", "delete1", "modified", "audit_discrepancy", "delete-pto"];
    public static readonly string[] LnpTypes = ["lspp", "lisp", "pool"];
    public static readonly string[] Statuses =
    [
        "active",
        "pending",
        "conflict",
        "cancel_pending",
        "canceled",
        "sending",
        "partial_failure",
        "failed",
        "disconnect_pending",
        "old",
    ];
    public static readonly string[] Regions =
    [
        "",
        "midwest_region",
        "northeast_region",
        "mid_atlantic_region",
        "southeast_region",
        "southwest_region",
        "western_region",
        "west_coast_region",
        "canada_region",
    ];

    /// <summary>The first entry for a code or a name is the one used. Any other code is written as <c>failed</c>.</summary>
    public static readonly (NpacErrorCode Code, string Name)[] Errors =
    [
        (NpacErrorCode.Failed, "failed"),
        (NpacErrorCode.ProcessingFailure, "processing_error"),
        (NpacErrorCode.AccessDenied, "access_denied"),
        (NpacErrorCode.InvalidValue, "invalid_data_values"),
        (NpacErrorCode.NotFound, "not_found"),
        (NpacErrorCode.ResultsTooLarge, "results_too_large"),
        (NpacErrorCode.NotSupported, "not_supported"),
        (NpacErrorCode.RetrySameHost, "try_same_host"),
        (NpacErrorCode.RetrySameHost, "too_many_connections"),
        (NpacErrorCode.TryOtherHost, "try_other_host"),
    ];

    public static XName N(string name) => Namespace + name;

    /// <summary>The names that differ by kind of record. <paramref name="Operation"/> is its part of an operation's name.</summary>
    internal sealed record Kind(
        RecordKind Value,
        string Operation,
        XName Element,
        XName? Id,
        XName Number,
        XName? Holder,
        XName? Birth
    )
    {
        public XName Field(RecordField field) => N(Fields[(int)field].Replace("*", Element.LocalName, StringComparison.Ordinal));
    }
}
