using Lsms.Store;
using static Lsms.Client.Cmip.Ber;
using static Lsms.Client.Cmip.CmipPdu;
using static Lsms.Client.Cmip.LnpValues;

namespace Lsms.Client.Cmip;

/// <summary>Records, changes and query results as sets of CMIP attributes.</summary>
internal static class LnpRecords
{
    /// <summary>The class and name of a record's object.</summary>
    public static byte[] ObjectOf(RecordKey key) =>
        LnpNames.Kinds[(int)key.Kind] is var kind ? CmipPdu.Object(kind.Class, kind.Id, Integer(key.Id ?? 0)!) : [];

    public static IEnumerable<byte[]?> Write(NpacRecord record) =>
        [
            .. Write(record.Key),
            Attribute(LnpNames.Holder, Text(RecordFields.HolderOf(record).ToString())),
            Attribute(LnpNames.Birth, RecordFields.BirthOf(record) is { } birth ? Time(TimeText(birth)) : null),
            Attribute(LnpNames.LnpType, Integer((int?)(record as SubscriptionVersion)?.LnpType)),
            Attribute(LnpNames.Reason, Integer((int)record.DownloadReason)),
            .. RecordFields
                .ValuesOf(record)
                .Select(pair => Attribute(LnpNames.Fields[(int)pair.Key], Field(pair.Key, pair.Value))),
        ];

    public static NpacRecord ReadRecord(Dictionary<string, BerValue> attributes) =>
        RecordFields.Create(
            ReadKey(attributes),
            attributes.TryGetValue(LnpNames.Holder, out var holder) ? ReadSpid(holder) : null,
            attributes.TryGetValue(LnpNames.Birth, out var birth) ? ReadTime(birth) : null,
            attributes.GetValueOrDefault(LnpNames.LnpType)?.Enum<LnpType>() ?? default,
            attributes.GetValueOrDefault(LnpNames.Reason)?.Enum<DownloadReason>() ?? default,
            ReadPatch(ReadKey(attributes).Kind, attributes!)
        );

    public static RecordPatch ReadPatch(RecordKind kind, Dictionary<string, BerValue?> values) =>
        RecordFields
            .All.Where(field => RecordFields.Has(kind, field) && values.ContainsKey(LnpNames.Fields[(int)field]))
            .Aggregate(RecordPatch.Empty, (patch, field) =>
                patch.With(field, ReadField(field, values[LnpNames.Fields[(int)field]]))
            );

    public static PutChange Put(NpacRecord record, DateTimeOffset time) =>
        new(record, time) { IsAuthoritative = record.DownloadReason == DownloadReason.AuditDiscrepancy };

    /// <summary>One item of recovered data: a whole record, a delete or a migration.</summary>
    public static byte[] Write(Change change) =>
        change switch
        {
            PutChange put => Tagged(0, [.. Write(put.Record), Attribute(LnpNames.ActivityTime, Milliseconds(put.Time))]),
            DeleteChange delete => Tagged(
                1,
                [
                    .. Write(delete.Key),
                    Attribute(LnpNames.Birth, delete.ActivationTime is { } birth ? Time(TimeText(birth)) : null),
                    Attribute(LnpNames.Reason, Integer((int)delete.Reason)),
                    Attribute(LnpNames.ActivityTime, Milliseconds(delete.Time)),
                ]
            ),
            MigrationChange migration => Tagged(
                2,
                Integer((int)change.Key.Kind),
                Number(change.Key.Kind, change.Key.Number.GetValueOrDefault()),
                Text($"{migration.OldSpid}"),
                Text($"{migration.NewSpid}"),
                Milliseconds(change.Time)
            ),
            _ => throw new NpacException(NpacErrorCode.NotSupported, "Recovered data holds no partial modify."),
        };

    public static Change ReadChange(BerValue item)
    {
        if (item.Number == 2)
        {
            return new MigrationChange(
                new(item[0].Enum<RecordKind>(), null, ReadNumber(item[0].Enum<RecordKind>(), item[1])),
                ReadSpid(item[2]),
                ReadSpid(item[3]),
                ReadMilliseconds(item[4])
            );
        }

        var attributes = ReadAttributes(item);
        var time = ReadMilliseconds(Require(attributes, LnpNames.ActivityTime));
        return item.Number == 0
            ? Put(ReadRecord(attributes), time)
            : new DeleteChange(ReadKey(attributes), Require(attributes, LnpNames.Reason).Enum<DownloadReason>(), time)
            {
                ActivationTime = attributes.TryGetValue(LnpNames.Birth, out var birth) ? ReadTime(birth) : null,
            };
    }

    public static IEnumerable<byte[]?> Write(QueryResult result) =>
        [
            .. Write(result.Record),
            Attribute(LnpNames.ActivityTime, Milliseconds(result.ActivityTime)),
            Attribute(LnpNames.Status, Integer((int)result.Status)),
            Attribute(LnpNames.PortToOriginal, Ber.Boolean(result.IsPortToOriginal)),
            Attribute(LnpNames.FailedList, Ber.Set(result.FailedProviders.Select(spid => Text($"{spid}")))),
            Attribute(LnpNames.Profile, Profile(result.Profile)),
        ];

    public static QueryResult ReadResult(Dictionary<string, BerValue> attributes) =>
        new(
            ReadRecord(attributes),
            Require(attributes, LnpNames.Status).Enum<RecordStatus>(),
            ReadMilliseconds(Require(attributes, LnpNames.ActivityTime))
        )
        {
            IsPortToOriginal = attributes.GetValueOrDefault(LnpNames.PortToOriginal)?.Boolean() == true,
            FailedProviders = [.. (attributes.GetValueOrDefault(LnpNames.FailedList)?.Items ?? []).Select(ReadSpid)],
            Profile = attributes.TryGetValue(LnpNames.Profile, out var profile) ? ReadProfile(profile) : null,
        };

    private static BerValue Require(Dictionary<string, BerValue> attributes, string id) =>
        attributes.GetValueOrDefault(id) ?? throw BerValue.Malformed($"attribute {id} is missing");

    private static byte[]?[] Write(RecordKey key) =>
        [
            Attribute(LnpNames.Kinds[(int)key.Kind].Id, Integer(key.Id)),
            Attribute(LnpNames.Kinds[(int)key.Kind].Number, key.Number is { } number ? Number(key.Kind, number) : null),
        ];

    private static RecordKey ReadKey(Dictionary<string, BerValue> attributes)
    {
        var kind = Array.Find(LnpNames.Kinds, kind => attributes.ContainsKey(kind.Number))
            ?? throw BerValue.Malformed("a record has no number");
        long number = ReadNumber(kind.Value, attributes[kind.Number]);
        return new(
            kind.Value,
            kind.Value == RecordKind.Provider ? (int)number : attributes.GetValueOrDefault(kind.Id)?.Int(),
            number
        );
    }
}
