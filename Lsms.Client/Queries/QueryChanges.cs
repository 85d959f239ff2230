using Lsms.Client.Messages;
using Lsms.Store;

namespace Lsms.Client.Queries;

/// <summary>Turns query results into changes. Queries hold history, and none of it may be installed.</summary>
internal static class QueryChanges
{
    public static List<Change> Of(QueryReply page, IReadOnlyCollection<NpaNxx> filteredCodes) =>
        [
            .. page
                .Results.Where(result => DataTypes.CodeOf(result.Record.Key) is not { } code || !filteredCodes.Contains(code))
                .GroupBy(result => result.Record.Key.Number)
                .SelectMany(OneInForce)
                .Select(Of)
                .OfType<Change>(),
        ];

    /// <summary>While a re-port is being sent, the SV that it replaces still reads active.</summary>
    private static IEnumerable<QueryResult> OneInForce(IEnumerable<QueryResult> sameNumber) =>
        sameNumber
            .Where(result => !result.IsInForce)
            .Concat(sameNumber.Where(result => result.IsInForce).OrderBy(result => result.ActivityTime).TakeLast(1));

    /// <summary>Pending, canceled, replaced and port-to-original SVs give no change.</summary>
    private static Change? Of(QueryResult result) =>
        result switch
        {
            { IsInForce: true } => new PutChange(result.Record, result.ActivityTime),
            { IsDeleted: true } => new DeleteChange(result.Record.Key, result.Record.DownloadReason, result.ActivityTime)
            {
                ActivationTime = RecordFields.BirthOf(result.Record),
            },
            _ => null,
        };
}
