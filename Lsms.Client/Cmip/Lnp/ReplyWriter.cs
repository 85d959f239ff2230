using System.Globalization;
using Lsms.Client.Messages;
using static Lsms.Client.Cmip.Ber;
using static Lsms.Client.Cmip.CmipPdu;
using static Lsms.Client.Cmip.LnpValues;

namespace Lsms.Client.Cmip;

/// <summary>Replies as results, errors and linked replies.</summary>
internal static class ReplyWriter
{
    /// <summary>A linked reply is an invoke of its own, and takes its id from <paramref name="nextId"/>.</summary>
    public static IEnumerable<byte[]> Write(Reply reply, Invocation request, Func<int> nextId)
    {
        // To the millisecond, because what a reply says holds as of this time.
        byte[] now = Time(
            reply.SentAt.UtcDateTime.ToString("yyyyMMddHHmmss.fff'Z'", CultureInfo.InvariantCulture),
            CurrentTimeTag
        );
        if (
            reply.Error is { } error
            && !(
                request.Operation == CmipPdu.Action
                && error.Code is NpacErrorCode.Failed or NpacErrorCode.TimeRangeInvalid or NpacErrorCode.CriteriaTooLarge
            )
        )
        {
            return [WriteError(reply.InvokeId, error, request)];
        }

        var objects = (reply as AuditReply)?.Records.Select(record => (record.Key, LnpRecords.Write(record)))
            ?? (reply as QueryReply)?.Results.Select(result => (result.Record.Key, LnpRecords.Write(result)));
        var linked = (objects ?? []).Select(one =>
            Link(Tagged(LinkedGetResult, LnpRecords.ObjectOf(one.Key), Tagged(ResultTag, one.Item2)))
        );
        byte[] result = Join(
            request.Object,
            now,
            request.Operation switch
            {
                CmipPdu.Action => ActionPart(ResultTag, request.Type!, ActionReply(reply)),
                EventReport when reply is SwimResultsReply { StopTime: { } stop } => Sequence(
                    Oid(request.Type!, 6),
                    Tagged(8, Time(TimeText(stop)))
                ),
                _ => null,
            }
        );
        return !reply.IsLinked ? linked.Append(Rose.WriteResult(reply.InvokeId, request.Operation, Sequence(result)))
            : objects is null ? [Link(Tagged(LinkedActionResult, result))]
            : linked;

        byte[] Link(byte[] argument) => Rose.WriteInvoke(nextId(), LinkedReply, argument, reply.InvokeId);
    }

    private static byte[] ActionReply(Reply reply) =>
        reply is RecoveryReply data
            ? Sequence(
                Tagged(1, data.Changes.Select(LnpRecords.Write)),
                Tagged(2, data.Notifications.Select(RequestWriter.FirstPort)),
                Integer(data.ActionId, 3),
                Ber.Boolean(data.MoreData, 4)
            )
            : Sequence(reply.Error is { } error ? Tagged(0, Error(error)) : null);

    /// <summary>Only a processing failure has room for an application code, or for an error that CMIP has no name for.</summary>
    private static byte[] WriteError(int invokeId, NpacError error, Invocation request) =>
        (error.ApplicationCode is null ? error.Code : NpacErrorCode.ProcessingFailure) switch
        {
            NpacErrorCode.AccessDenied => Rose.WriteError(invokeId, AccessDenied, null),
            NpacErrorCode.ComplexityLimitation => Rose.WriteError(invokeId, ComplexityLimitation, null),
            NpacErrorCode.NotFound => Rose.WriteError(
                invokeId,
                NoSuchObjectInstance,
                BerValue.Read(Sequence(request.Object))[1].Encoded
            ),
            NpacErrorCode.InvalidValue => Rose.WriteError(
                invokeId,
                InvalidAttributeValue,
                Attribute(LnpNames.Name, Text(error.Text ?? ""))
            ),
            _ => Rose.WriteError(
                invokeId,
                ProcessingFailure,
                Sequence(request.Object, Tagged(5, Sequence(Oid(LnpNames.ErrorInfo), Error(error))))
            ),
        };
}
