using Lsms.Client.Messages;
using static Lsms.Client.Cmip.CmipPdu;
using static Lsms.Client.Cmip.LnpValues;

namespace Lsms.Client.Cmip;

/// <summary>Collects the results, errors and linked replies of one request.</summary>
internal sealed class ReplyReader(Message request)
{
    private const int RecordsPerAuditReply = 1000;
    private const int MaxQueryResults = 100_000;

    private readonly bool _isAudit = request is AuditQuery;
    private readonly bool _isQuery = request is QueryRequest;
    private readonly bool _isRecovery = request is SwimRequest or RangeRequest;
    private readonly bool _isResults = request is SwimResults;
    private List<NpacRecord> _records = [];
    private readonly List<QueryResult> _results = [];

    /// <summary>Gives null while the objects of an M-GET are still being gathered.</summary>
    public Reply? Take(Rose unit) =>
        unit switch
        {
            { Kind: Rose.Reject } => new()
            {
                Error = new(NpacErrorCode.NotSupported, $"The peer rejected the operation with problem {unit.Code}."),
            },
            { Kind: Rose.Error } => new() { Error = ReadFailure(unit) },
            { Kind: Rose.Result } => ReadResult(unit.Value),
            { Value: { Number: LinkedActionResult } result } => ReadResult(result) with { IsLinked = true },
            { Value: { Number: LinkedGetResult } result } => Gather(ReadAttributes(result.Find(ResultTag))),

            // A scoped M-SET or M-DELETE may be confirmed object by object before its result.
            { Value.Number: 2 or 6 } => null,
            _ => new() { Error = new(NpacErrorCode.ProcessingFailure, "The peer failed on one of the objects.") },
        };

    private static NpacError ReadFailure(Rose error) =>
        error.Code switch
        {
            AccessDenied => new(NpacErrorCode.AccessDenied),
            ComplexityLimitation => new(NpacErrorCode.ComplexityLimitation),
            NoSuchObjectInstance => new(NpacErrorCode.NotFound),
            InvalidAttributeValue => new(
                NpacErrorCode.InvalidValue,
                error.Value?[0].Oid() == LnpNames.Name ? error.Value[1].Text() : null
            ),
            ProcessingFailure when error.Value?.Find(5)?[0] is { } specific && specific[0].Oid() == LnpNames.ErrorInfo =>
                ReadError(specific[1]),
            _ => new(NpacErrorCode.ProcessingFailure, $"CMIP error {error.Code}."),
        };

    private AuditReply? Gather(Dictionary<string, BerValue> attributes)
    {
        if (!_isAudit)
        {
            _results.Add(
                _results.Count < MaxQueryResults
                    ? LnpRecords.ReadResult(attributes)
                    : throw BerValue.Malformed("a query has too many results")
            );
            return null;
        }

        _records.Add(LnpRecords.ReadRecord(attributes));
        var full = _records.Count == RecordsPerAuditReply ? new AuditReply(_records) { IsLinked = true } : null;
        _records = full is null ? _records : [];
        return full;
    }

    private Reply ReadResult(BerValue? result)
    {
        var action = _isAudit || _isQuery ? null : result?.Find(ResultTag)?.Find(4)?[0];
        var reply =
            action?.Find(0) is { } error ? new Reply { Error = ReadError(error[0]) }
            : _isAudit ? new AuditReply(_records)
            : _isQuery ? new QueryReply(_results)
            : _isResults
                ? new SwimResultsReply
                {
                    StopTime = result?.Items.FirstOrDefault(item => item.Number < 0)?.Find(8) is { } stop
                        ? ReadTime(stop[0])
                        : null,
                }
            : !_isRecovery ? new Reply()
            : new RecoveryReply
            {
                Changes = [.. (action?.Find(1)?.Items ?? []).Select(LnpRecords.ReadChange)],
                Notifications = [.. (action?.Find(2)?.Items ?? []).Select(RequestReader.ReadFirstPort)],
                ActionId = action?.Find(3)?.Int(),
                MoreData = action?.Find(4)?.Boolean() == true,
            };
        return reply with { SentAt = result?.Find(CurrentTimeTag) is { } now ? ReadTime(now) : default };
    }
}
