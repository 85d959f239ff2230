using System.Xml;
using System.Xml.Linq;
using Lsms.Store;
using static Lsms.Client.Xml.XmlNames;
using static Lsms.Client.Xml.XmlValues;

namespace Lsms.Client.Xml;

/// <summary>Records, changes and query results as elements. One element per kind serves for all three.</summary>
internal static class XmlRecords
{
    private const int MaxChanges = 10_000;

    /// <summary>Neighbours that differ only in id and number share an element, which keeps a range small.</summary>
    public static List<XElement> WriteChanges(Kind kind, IReadOnlyList<Change> changes)
    {
        var elements = new List<XElement>();
        for (int i = 0, next; i < changes.Count; i = next)
        {
            for (next = i + 1; next < changes.Count && AreAlike(changes[i], changes[next]);)
            {
                next++;
            }

            elements.Add(
                new(
                    kind.Element,
                    WriteKey(kind, changes[i].Key),
                    changes.Skip(i + 1).Take(next - i - 1).Select(other => new XElement(Also, WriteKey(kind, other.Key))),
                    changes[i] switch
                    {
                        PutChange put => WriteBody(kind, put.Record),
                        ModifyChange modify => WriteValues(kind, modify.Patch.Values),
                        var delete =>
                        [
                            Leaf(kind.Birth, ((DeleteChange)delete).ActivationTime),
                            Leaf(Reason, Reasons[(int)((DeleteChange)delete).Reason]),
                        ],
                    },
                    Leaf(Activity, changes[i].Time)
                )
            );
        }

        return elements;
    }

    public static List<Change> ReadChanges(Kind kind, string operation, XElement parent, DateTimeOffset sentAt)
    {
        var changes = new List<Change>();
        foreach (var element in parent.Elements(kind.Element))
        {
            var (time, values) = (element.Optional(Activity, Time) ?? sentAt, ReadValues(kind, element));
            var whole = operation == CreateDownload ? ReadRecord(kind, element) : null;
            foreach (var key in element.Elements(Also).Prepend(element).Select(one => ReadKey(kind, one)))
            {
                changes.Add(
                    changes.Count == MaxChanges
                        ? throw new FormatException($"A download holds at most {MaxChanges} records.")
                        : operation switch
                        {
                            ModifyDownload => new ModifyChange(key, values, time),
                            DeleteDownload => new DeleteChange(
                                key,
                                element.Optional(Reason, OneOf<DownloadReason>(Reasons)) ?? DownloadReason.Delete,
                                time
                            )
                            {
                                ActivationTime = element.Optional(kind.Birth, Time),
                            },
                            _ => new PutChange(WithKey(whole!, key), time)
                            {
                                IsAuthoritative = whole!.DownloadReason == DownloadReason.AuditDiscrepancy,
                            },
                        }
                );
            }
        }

        return changes.Count > 0 ? changes : throw new FormatException($"The download has no {kind.Element.LocalName}.");
    }

    public static XElement WriteRecord(NpacRecord record) =>
        new(
            Kinds[(int)record.Key.Kind].Element,
            WriteKey(Kinds[(int)record.Key.Kind], record.Key),
            WriteBody(Kinds[(int)record.Key.Kind], record)
        );

    public static NpacRecord ReadRecord(Kind kind, XElement element) =>
        RecordFields.Create(
            ReadKey(kind, element),
            element.Optional(kind.Holder, Spid.Parse),
            element.Optional(kind.Birth, Time),
            element.Optional(XmlNames.LnpType, OneOf<LnpType>(LnpTypes)).GetValueOrDefault(),
            element.Optional(Reason, OneOf<DownloadReason>(Reasons)).GetValueOrDefault(),
            ReadValues(kind, element)
        );

    public static XElement WriteResult(QueryResult result)
    {
        var element = WriteRecord(result.Record);
        element.Add(
            Leaf(Activity, result.ActivityTime),
            Leaf(Status, Statuses[(int)result.Status]),
            Leaf(PortToOriginal, result.IsPortToOriginal ? true : null),
            result.FailedProviders.Select(spid => Leaf(FailedSp, spid)),
            Write(Contact, result.Profile?.Contact),
            Write(OperationsContact, result.Profile?.OperationsContact),
            Leaf(Address, result.Profile?.NetworkAddress)
        );
        return element;

        static XElement? Write(XName name, ProviderContact? contact) =>
            contact is null ? null : new(name, Leaf(ContactName, contact.Name), Leaf(ContactPhone, contact.Phone));
    }

    public static QueryResult ReadResult(Kind kind, XElement element)
    {
        return new(
            ReadRecord(kind, element),
            element.Required(Status, OneOf<RecordStatus>(Statuses)),
            element.Required(Activity, Time)
        )
        {
            IsPortToOriginal = element.Optional(PortToOriginal, XmlConvert.ToBoolean) == true,
            FailedProviders = [.. element.Elements(FailedSp).Select(spid => Parse(spid, Spid.Parse))],
            Profile = Read(Contact) is { } contact
                ? new(contact, element.Required(Address, text => text)) { OperationsContact = Read(OperationsContact) }
                : null,
        };

        ProviderContact? Read(XName name) =>
            element.Element(name) is { } one
                ? new(one.Required(ContactName, text => text), one.Required(ContactPhone, text => text))
                : null;
    }

    private static bool AreAlike(Change a, Change b) =>
        a.Time == b.Time
        && (a, b) switch
        {
            (PutChange { Record: SubscriptionVersion x }, PutChange y) => WithKey(x, y.Key) == y.Record,
            (ModifyChange x, ModifyChange y) => x.Patch == y.Patch,
            (DeleteChange x, DeleteChange y) => (x.Reason, x.ActivationTime) == (y.Reason, y.ActivationTime),
            _ => false,
        };

    private static NpacRecord WithKey(NpacRecord record, RecordKey key) =>
        record.Key == key ? record
        : (record, key) is (SubscriptionVersion sv, { Id: { } id, Number: { } tn }) ? sv with { Id = id, Tn = new(tn) }
        : throw new FormatException("Only SVs are created in ranges, each with its id and TN.");

    private static XElement?[] WriteKey(Kind kind, RecordKey key) =>
        [Leaf(kind.Id, key.Id), Leaf(kind.Number, key.Number is { } number ? RecordKey.Format(kind.Value, number) : null)];

    private static RecordKey ReadKey(Kind kind, XElement element)
    {
        long? number = element.Optional(kind.Number, text => new RecordKey(kind.Value, null, NumberOf(kind.Value, text)))?.Number;
        int? id = kind.Id is null ? (int?)number : element.Optional(kind.Id, Integer);
        return id is null && number is null
            ? throw new FormatException($"{element.Name.LocalName} has neither an id nor a number.")
            : new(kind.Value, id, number);
    }

    private static XElement?[] WriteBody(Kind kind, NpacRecord record) =>
        [
            Leaf(kind.Holder, RecordFields.HolderOf(record)),
            Leaf(kind.Birth, RecordFields.BirthOf(record)),
            Leaf(XmlNames.LnpType, record is SubscriptionVersion sv ? LnpTypes[(int)sv.LnpType] : null),
            .. WriteValues(kind, RecordFields.ValuesOf(record)),
            Leaf(Reason, Reasons[(int)record.DownloadReason]),
        ];

    private static bool IsOptional(RecordField field) => field is >= RecordField.AltSpid and <= RecordField.SmsUri;

    private static bool IsTime(RecordField field) => field is RecordField.EffectiveTime or RecordField.ModifiedTime;

    private static XElement?[] WriteValues(Kind kind, IEnumerable<KeyValuePair<RecordField, string?>> values)
    {
        var byPlace = values.ToLookup(pair => IsOptional(pair.Key));
        return
        [
            .. byPlace[false]
                .Select(pair =>
                    Value(kind.Field(pair.Key), pair.Value is { } text && IsTime(pair.Key) ? NpacTime.Parse(text) : pair.Value)
                ),
            byPlace[true].Any()
                ? new(
                    XmlNames.OptionalData,
                    byPlace[true]
                        .Select(pair => new XElement(
                            OptionalField,
                            Leaf(OptionalName, Fields[(int)pair.Key]),
                            Value(OptionalValue, pair.Value)
                        ))
                )
                : null,
        ];

        static XElement Value(XName name, object? value) => Leaf(name, value) ?? new(name, new XAttribute(Nil, true));
    }

    /// <summary>An absent value is unchanged, and a nil one is cleared.</summary>
    private static RecordPatch ReadValues(Kind kind, XElement element)
    {
        var patch = RecordPatch.Empty;
        foreach (var field in RecordFields.All.Where(field => RecordFields.Has(kind.Value, field)))
        {
            var value = !IsOptional(field)
                ? element.Element(kind.Field(field))
                : element
                    .Element(XmlNames.OptionalData)
                    ?.Elements(OptionalField)
                    .FirstOrDefault(one => one.Element(OptionalName)?.Value.Trim() == Fields[(int)field])
                    ?.Element(OptionalValue);
            patch = value is null ? patch : Parse(value, text => patch.With(
                        field,
                        (bool?)value.Attribute(Nil) == true ? null
                            : IsTime(field) ? NpacTime.ToText(Time(text.Trim()))
                            : field <= RecordField.SvType ? text.Trim()
                            : text
                    ));
        }

        return patch;
    }
}
