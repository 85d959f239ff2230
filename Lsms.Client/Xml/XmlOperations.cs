using System.Xml;
using System.Xml.Linq;
using Lsms.Client.Messages;
using Lsms.Store;
using static Lsms.Client.Xml.XmlNames;
using static Lsms.Client.Xml.XmlValues;

namespace Lsms.Client.Xml;

/// <summary>Messages as operation elements. XML has no bind, so a keep-alive that says it starts a session stands in for one.</summary>
internal static class XmlOperations
{
    private static readonly Dictionary<XName, Func<XElement, DateTimeOffset, Message>> Readers = CreateReaders();

    /// <summary>The operation that answers a request.</summary>
    public static string ReplyName(Message request) =>
        request switch
        {
            FirstPortNotification or Download { Changes: [MigrationChange] } => NotificationReply,
            Download => DownloadReply,
            AuditQuery audit => AuditPrefix + Kinds[(int)audit.Range.Kind].Operation + XmlNames.Reply,
            Messages.QueryRequest { Query: var query } => QueryName(query) + XmlNames.QueryReply,
            SuspendModeEndRequest => SuspendModeEnd + XmlNames.Reply,
            _ => KeepAliveReply,
        };

    public static XElement Write(Message message, string replyName) =>
        message switch
        {
            Download { Changes: [MigrationChange m] } => new(
                N(Migration),
                Leaf(Kinds[(int)RecordKind.NpaNxx].Number, m.Key.Number),
                Leaf(OldSp, m.OldSpid),
                Leaf(NewSp, m.NewSpid),
                Leaf(Activity, m.Time)
            ),
            Download { Changes: [var first, ..] } download when Kinds[(int)first.Key.Kind] is var kind => new(
                N(
                    kind.Operation
                        + first switch
                        {
                            PutChange => CreateDownload,
                            ModifyChange => ModifyDownload,
                            _ => DeleteDownload,
                        }
                ),
                XmlRecords.WriteChanges(kind, download.Changes)
            ),
            FirstPortNotification first when Kinds[(int)RecordKind.NpaNxx] is var code => new(
                N(FirstPort),
                Leaf(code.Id, first.Id),
                Leaf(code.Number, first.NpaNxx),
                Leaf(code.Field(RecordField.EffectiveTime), first.EffectiveTime),
                Leaf(SpId, first.Spid)
            ),
            AuditQuery audit => new(
                N(AuditPrefix + Kinds[(int)audit.Range.Kind].Operation + Request),
                Leaf(Expression, QueryExpression.Write(new(new(audit.Range))))
            ),
            Messages.QueryRequest query => new(
                N(QueryName(query.Query) + XmlNames.QueryRequest),
                Leaf(Expression, QueryExpression.Write(query))
            ),
            SuspendModeEndRequest => new(N(SuspendModeEnd + Request)),
            Heartbeat or BindRequest => new(N(KeepAlive), Leaf(NewSession, message is BindRequest ? true : null)),
            Messages.Reply reply => new(
                N(replyName),
                new XElement(ReplyStatus, WriteStatus(reply.Error)),
                (reply as AuditReply)?.Records.Select(XmlRecords.WriteRecord)
                    ?? (reply as Messages.QueryReply)?.Results.Select(XmlRecords.WriteResult),
                Leaf(Remaining, (reply as Messages.QueryReply)?.Remaining),
                Leaf(MoreData, reply.IsLinked ? true : null)
            ),
            _ => throw new NpacException(NpacErrorCode.NotSupported, $"The XML interface has no {message.GetType().Name}."),
        };

    /// <summary>Reads the first operation that is known among a message's elements.</summary>
    public static Message Read(XElement envelope, DateTimeOffset sentAt) =>
        envelope.Elements().FirstOrDefault(element => Readers.ContainsKey(element.Name)) is { } operation
            ? Readers[operation.Name](operation, sentAt)
            : throw new FormatException("The message has no operation that is known.");

    public static bool IsReply(XElement envelope) => envelope.Elements().Any(element => element.Element(ReplyStatus) is not null);

    private static string QueryName(RecordQuery query) =>
        query is { Times: not null, Range.Kind: < RecordKind.SubscriptionVersion }
            ? NetworkByTime
            : Kinds[(int)query.Range.Kind].Operation;

    private static Messages.QueryRequest ReadQuery(Kind? kind, XElement element) =>
        element.Required(Expression, text =>
            QueryExpression.Read(
                kind
                    ?? Kinds[..(int)RecordKind.SubscriptionVersion]
                        .LastOrDefault(one => text.Contains(one.Number.LocalName, StringComparison.Ordinal))
                    ?? throw new FormatException(),
                text
            )
        );

    private static Func<XElement, DateTimeOffset, Message> ReplyReader(Func<XElement, Reply> read) =>
        (element, _) =>
            ReadStatus(element.Element(ReplyStatus) ?? throw new FormatException("A reply lacks its status.")) is { } error
                ? new Reply { Error = error }
                : read(element) with
                {
                    IsLinked = element.Optional(MoreData, XmlConvert.ToBoolean) == true,
                };

    private static Dictionary<XName, Func<XElement, DateTimeOffset, Message>> CreateReaders()
    {
        var (code, confirmation) = (Kinds[(int)RecordKind.NpaNxx], ReplyReader(_ => new Reply()));
        var results = ReplyReader(e => new Messages.QueryReply([
            .. Kinds.SelectMany(kind => e.Elements(kind.Element).Select(one => XmlRecords.ReadResult(kind, one))),
        ])
        {
            Remaining = e.Optional(Remaining, Integer),
        });
        var readers = new Dictionary<XName, Func<XElement, DateTimeOffset, Message>>
        {
            [N(Migration)] = (e, sentAt) =>
                new Download([
                    new MigrationChange(
                        RecordKey.For(e.Required(code.Number, NpaNxx.Parse), null),
                        e.Required(OldSp, Spid.Parse),
                        e.Required(NewSp, Spid.Parse),
                        e.Optional(Activity, Time) ?? sentAt
                    ),
                ]),
            [N(FirstPort)] = (e, _) =>
                new FirstPortNotification(
                    e.Required(code.Id!, Integer),
                    e.Required(code.Number, NpaNxx.Parse),
                    e.Required(code.Field(RecordField.EffectiveTime), Time),
                    e.Required(SpId, Spid.Parse)
                ),
            [N(KeepAlive)] = (e, _) =>
                e.Optional(NewSession, XmlConvert.ToBoolean) == true
                    ? new BindRequest(default, default, RecoveryMode: false)
                    : new Heartbeat(),
            [N(SuspendModeEnd + Request)] = (_, _) => new SuspendModeEndRequest(),
            [N(NetworkByTime + XmlNames.QueryRequest)] = (e, _) => ReadQuery(null, e),
            [N(NetworkByTime + XmlNames.QueryReply)] = results,
        };
        Array.ForEach(
            [DownloadReply, NotificationReply, KeepAliveReply, ProcessingError, SuspendModeEnd + XmlNames.Reply],
            name => readers[N(name)] = confirmation
        );
        foreach (var kind in Kinds)
        {
            Array.ForEach([CreateDownload, ModifyDownload, DeleteDownload], what =>
                readers[N(kind.Operation + what)] = (e, sentAt) => new Download(XmlRecords.ReadChanges(kind, what, e, sentAt))
            );
            readers[N(kind.Operation + XmlNames.QueryRequest)] = (e, _) => ReadQuery(kind, e);
            readers[N(kind.Operation + XmlNames.QueryReply)] = results;
            readers[N(AuditPrefix + kind.Operation + Request)] = (e, _) => new AuditQuery(ReadQuery(kind, e).Query.Range);
            readers[N(AuditPrefix + kind.Operation + XmlNames.Reply)] = ReplyReader(e => new AuditReply([
                .. e.Elements(kind.Element).Select(one => XmlRecords.ReadRecord(kind, one)),
            ]));
        }

        return readers;
    }
}
