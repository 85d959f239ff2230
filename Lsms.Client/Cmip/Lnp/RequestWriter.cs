using Lsms.Client.Messages;
using Lsms.Store;
using static Lsms.Client.Cmip.Ber;
using static Lsms.Client.Cmip.CmipPdu;
using static Lsms.Client.Cmip.LnpSelection;
using static Lsms.Client.Cmip.LnpValues;

namespace Lsms.Client.Cmip;

/// <summary>Requests as the arguments of CMIP operations.</summary>
internal static class RequestWriter
{
    public static (Invocation Invocation, byte[] Argument) Write(Message request, byte[] accessControl, bool fromNpac)
    {
        return request switch
        {
            Download { Changes: [MigrationChange migration] } => Act(
                LnpNames.Network,
                LnpNames.Migration,
                LnpRecords.Write(migration)
            ),
            Download { Changes: [PutChange put] } => Make(put.Record),
            Download { Changes: [PutChange, ..] } range => Act(
                LnpNames.Subscriptions,
                LnpNames.RangeCreate,
                Sequence(range.Changes.Select(LnpRecords.Write))
            ),
            Download { Changes: [ModifyChange first, ..] } range
                when range.Changes.All(change => (change as ModifyChange)?.Patch == first.Patch) => Modify(
                KeysOf(range),
                first.Patch
            ),
            Download { Changes: [DeleteChange, ..] } range => On(Delete, LnpSelection.Write(KeysOf(range))),
            AuditQuery audit => On(Get, LnpSelection.Write(new QueryRequest(new(audit.Range)))),
            QueryRequest query => On(Get, LnpSelection.Write(query)),
            ContainerRequest read => On(Get, (Container(LnpNames.Containers[(int)read.Container]), null)),
            CreateRequest create => Make(create.Record),
            ModifyRequest modify => Modify([modify.Key], modify.Patch),
            DeleteRequest delete => On(Delete, LnpSelection.Write([delete.Key])),
            FilterRequest filter => On(
                filter.IsFiltered ? Create : Delete,
                (CmipPdu.Object(LnpNames.Filter, LnpNames.Name, Text($"{filter.NpaNxx}")!), null)
            ),
            ProfileRequest profile => On(
                CmipPdu.Set,
                (Container(LnpNames.ServiceProv), null),
                Tagged(ArgumentTag, Modification(LnpNames.Profile, Profile(profile.Profile)))
            ),
            SwimRequest swim => Recover(swim.DataType, Tagged(0, Integer(swim.ActionId))),
            RangeRequest range => Recover(
                range.DataType,
                Join(
                    range.Times is { } times ? Tagged(1, Time(TimeText(times.Start)), Time(TimeText(times.End))) : null,
                    range.Numbers is { } numbers
                        ? Tagged(
                            2,
                            Integer((int)numbers.Kind),
                            Number(numbers.Kind, numbers.First),
                            Number(numbers.Kind, numbers.Last)
                        )
                        : null,
                    Text(range.Spid?.ToString(), 3)
                )
            ),
            RecoveryCompleteRequest => Act(LnpNames.NpacSms, LnpNames.RecoveryComplete, Null),
            Heartbeat => Report(fromNpac ? LnpNames.NpacSms : LnpNames.LocalSms, LnpNames.Heartbeat, null),
            SwimResults results => Report(
                LnpNames.LocalSms,
                LnpNames.SwimResults,
                Sequence(Integer((int)results.DataType), Integer(results.ActionId))
            ),
            FirstPortNotification first => Report(LnpNames.NpacSms, LnpNames.FirstPort, FirstPort(first)),
            _ => throw new NpacException(
                NpacErrorCode.NotSupported,
                $"The CMIP interface cannot carry this {request.GetType().Name}."
            ),
        };

        (Invocation, byte[]) On(
            int operation,
            (byte[] Object, byte[]? Selection) target,
            byte[]? rest = null,
            string? type = null
        ) =>
            (
                new(operation, target.Object, type),
                Sequence(target.Object, Tagged(AccessControlTag, accessControl), target.Selection, rest)
            );

        (Invocation, byte[]) Make(NpacRecord record) =>
            On(Create, (LnpRecords.ObjectOf(record.Key), null), Tagged(CreateAttributesTag, LnpRecords.Write(record)));

        (Invocation, byte[]) Modify(RecordKey[] keys, RecordPatch patch) =>
            On(
                CmipPdu.Set,
                LnpSelection.Write(keys),
                Tagged(
                    ArgumentTag,
                    patch.Values.Select(pair => Modification(LnpNames.Fields[(int)pair.Key], Field(pair.Key, pair.Value)))
                )
            );

        (Invocation, byte[]) Act(string container, string type, byte[] information) =>
            On(CmipPdu.Action, (Container(container), null), ActionPart(ArgumentTag, type, information), type);

        (Invocation, byte[]) Recover(DataType type, byte[] criteria) =>
            Act(
                type switch
                {
                    DataType.Notifications => LnpNames.NpacSms,
                    DataType.Providers or DataType.Network => LnpNames.Network,
                    _ => LnpNames.Subscriptions,
                },
                type == DataType.Notifications ? LnpNames.NotificationRecovery : LnpNames.Download,
                Sequence(Integer((int)type), criteria)
            );

        // An event report has no place for access control, so its information starts with it.
        (Invocation, byte[]) Report(string container, string type, byte[]? information) =>
            (
                new(EventReport, Container(container), type),
                Sequence(Container(container), Oid(type, 6), Tagged(8, Sequence(accessControl, information)))
            );
    }

    public static byte[] FirstPort(FirstPortNotification first) =>
        Sequence(
            Integer(first.Id),
            Text($"{first.NpaNxx}"),
            Time(TimeText(first.EffectiveTime)),
            Text($"{first.Spid}"),
            Milliseconds(first.SentAt)
        );

    private static RecordKey[] KeysOf(Download download) => [.. download.Changes.Select(change => change.Key)];
}
