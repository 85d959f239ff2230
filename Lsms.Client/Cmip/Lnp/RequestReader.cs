using Lsms.Client.Messages;
using Lsms.Store;
using static Lsms.Client.Cmip.CmipPdu;
using static Lsms.Client.Cmip.LnpValues;

namespace Lsms.Client.Cmip;

/// <summary>The arguments of CMIP operations as requests. The same operation is a download at an LSMS, and a wish at the NPAC.</summary>
internal static class RequestReader
{
    public static BerValue AccessControlOf(Rose invoke) =>
        invoke.Code == EventReport ? ArgumentOf(invoke).Require(8)[0][0] : ArgumentOf(invoke).Require(AccessControlTag)[0];

    public static Invocation InvocationOf(Rose invoke)
    {
        var argument = ArgumentOf(invoke);
        return new(
            invoke.Code,
            Ber.Join(argument[0].Encoded, argument[1].Encoded),
            invoke.Code switch
            {
                EventReport => argument.Require(6).Oid(),
                CmipPdu.Action => argument.Require(ArgumentTag).Require(2).Oid(),
                _ => null,
            }
        );
    }

    /// <summary>Gives null for an operation that this end does not perform.</summary>
    public static Message? Read(Rose invoke, string? type, AccessControl access, bool atNpac)
    {
        var argument = ArgumentOf(invoke);
        var (objectClass, time) = (argument[0].Oid(), access.ActivityTime ?? access.DepartureTime);
        var information = invoke.Code switch
        {
            EventReport => argument.Require(8)[0].Items.ElementAtOrDefault(1),
            CmipPdu.Action => argument.Require(ArgumentTag).Require(4)[0],
            _ => null,
        };
        return (invoke.Code, atNpac, type, information) switch
        {
            (EventReport, _, LnpNames.Heartbeat, _) => new Heartbeat(),
            (EventReport, false, LnpNames.FirstPort, { } first) => ReadFirstPort(first),
            (EventReport, true, LnpNames.SwimResults, { } results) => new SwimResults(
                results[0].Enum<DataType>(),
                results[1].Int()
            ),
            (CmipPdu.Action, false, LnpNames.Migration, { } one) => new Download([LnpRecords.ReadChange(one)]),
            (CmipPdu.Action, false, LnpNames.RangeCreate, { Items.Count: > 0 } range) => new Download([
                .. range.Items.Select(LnpRecords.ReadChange),
            ]),
            (CmipPdu.Action, true, LnpNames.Download or LnpNames.NotificationRecovery, { } criteria) => ReadRecovery(criteria),
            (CmipPdu.Action, true, LnpNames.RecoveryComplete, _) => new RecoveryCompleteRequest(),
            (Create or Delete, true, _, _) when objectClass == LnpNames.Filter => new FilterRequest(
                NpaNxx.Parse(NameOf(argument).Value.Text()),
                invoke.Code == Create
            ),
            (Create, false, _, _) => new Download([LnpRecords.Put(Record(), time)]),
            (Create, true, _, _) => Record() is NetworkRecord record ? new CreateRequest(record) : null,
            (CmipPdu.Set, true, _, _) when objectClass == LnpNames.ServiceProv => Values().GetValueOrDefault(LnpNames.Profile)
                is { } profile
                ? new ProfileRequest(ReadProfile(profile))
                : null,
            (CmipPdu.Set, _, _, _)
                when LnpSelection.ReadKeys(argument) is var keys && LnpRecords.ReadPatch(keys[0].Kind, Values()) is var patch =>
                atNpac
                    ? new ModifyRequest(keys.Single(), patch)
                    : new Download([.. keys.Select(key => new ModifyChange(key, patch, time))]),
            (Delete, false, _, _) => new Download([
                .. LnpSelection
                    .ReadKeys(argument)
                    .Select(key => new DeleteChange(key, access.Reason ?? DownloadReason.Delete, time)),
            ]),
            (Delete, true, _, _) => new DeleteRequest(LnpSelection.ReadKeys(argument).Single()),
            (Get, _, _, _) when FilterOf(argument) is { } filter => atNpac
                ? LnpSelection.ReadQuery(filter)
                : new AuditQuery(LnpSelection.ReadQuery(filter).Query.Range),
            (Get, true, _, _) when Array.IndexOf(LnpNames.Containers, objectClass) is >= 0 and var container =>
                new ContainerRequest((NpacContainer)container),
            _ => null,
        };

        NpacRecord Record() => LnpRecords.ReadRecord(ReadAttributes(argument.Require(CreateAttributesTag)));

        Dictionary<string, BerValue?> Values() => ReadModifications(argument.Require(ArgumentTag));
    }

    public static FirstPortNotification ReadFirstPort(BerValue value) =>
        new(value[0].Int(), NpaNxx.Parse(value[1].Text()), ReadTime(value[2]), ReadSpid(value[3]))
        {
            SentAt = ReadMilliseconds(value[4]),
        };

    private static BerValue ArgumentOf(Rose invoke) => invoke.Value ?? throw BerValue.Malformed("an operation has no argument");

    private static Message ReadRecovery(BerValue criteria) =>
        criteria.Find(0) is { } swim
            ? new SwimRequest(criteria[0].Enum<DataType>()) { ActionId = swim.Items is [var id] ? id.Int() : null }
            : new RangeRequest(criteria[0].Enum<DataType>())
            {
                Times = criteria.Find(1) is { } times ? new(ReadTime(times[0]), ReadTime(times[1])) : null,
                Numbers =
                    criteria.Find(2) is { } range && range[0].Enum<RecordKind>() is var kind
                        ? new(kind, ReadNumber(kind, range[1]), ReadNumber(kind, range[2]))
                        : null,
                Spid = criteria.Find(3) is { } spid ? ReadSpid(spid) : null,
            };
}
