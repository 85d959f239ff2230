namespace Lsms.Npac;

/// <summary>Names messages as the test plans do, and sums up what they hold.</summary>
internal static class MessageNames
{
    // In the order of RecordKind. The plans give none for providers and for some of the others, which follow the pattern.
    private static readonly string[] Prefixes = ["SP", "NX", "LR", "DX", "SV", "PB"];

    public static string Of(Message message, Message? request) =>
        (message, request) switch
        {
            (Download { Changes: [MigrationChange, ..] }, _) => "SPMN",
            (Download { Changes: [var change, ..] }, _) => Prefixes[(int)change.Key.Kind]
                + change switch
                {
                    PutChange => "CD",
                    ModifyChange => "MD",
                    _ => "DD",
                },
            (FirstPortNotification, _) => "NNXN",
            (AuditQuery, _) => "QLVQ",
            (SuspendModeEndRequest, _) => "SMEQ",
            (QueryRequest { Query: { Times: not null, Range.Kind: < RecordKind.SubscriptionVersion } }, _) => "SNQQ",
            (QueryRequest { Query.Range.Kind: var kind }, _) => Prefixes[(int)kind] + "QQ",
            (Reply, FirstPortNotification or Download { Changes: [MigrationChange, ..] }) => "NOTR",
            (Reply, Download) => "DNLR",
            (Reply, AuditQuery or SuspendModeEndRequest or QueryRequest) => Of(request, null)[..^1] + "R",
            (Reply, not null) => Of(request, null) + "Reply",
            _ => message.GetType().Name.Replace("Request", "", StringComparison.Ordinal),
        };

    public static string Details(Message message) =>
        message switch
        {
            Reply { Error: { } error } => error.ToString(),
            Abort abort => abort.Reason.ToString(),
            BindRequest bind => $"{bind.Spid}{(bind.RecoveryMode ? " in recovery mode" : "")}",
            Download { Changes: [var first, ..] } download =>
                $"{first.Key}{(download.Changes.Count > 1 ? $" and {download.Changes.Count - 1} more" : "")}{(first is DeleteChange { Reason: DownloadReason.DeletePto } ? " delete-pto" : "")}",
            FirstPortNotification first => first.NpaNxx.ToString(),
            SwimRequest swim => $"{swim.DataType}{(swim.ActionId is { } id ? $" after action {id}" : "")}",
            SwimResults results => $"{results.DataType} action {results.ActionId}",
            SwimResultsReply { StopTime: { } stop } => $"stop-time {stop:u}",
            RangeRequest range => string.Join(
                ' ',
                new object?[] { range.DataType, range.Times, range.Numbers, range.Spid }.OfType<object>()
            ),
            RecoveryReply reply =>
                $"{reply.Changes.Count + reply.Notifications.Count} records{(reply.IsLinked ? ", linked" : "")}{(reply.MoreData ? ", more data" : "")}",
            QueryRequest { Query: var query } => string.Join(
                ' ',
                new object?[] { query.Range, query.Id, query.Spid, query.Times }.OfType<object>()
            ),
            QueryReply reply => $"{reply.Results.Count} records{(reply.Remaining > 0 ? $", {reply.Remaining} remain" : "")}",
            AuditQuery audit => audit.Range.ToString(),
            AuditReply reply => $"{reply.Records.Count} records",
            _ => "",
        };
}
