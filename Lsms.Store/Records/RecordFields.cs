using System.Globalization;
using Lsms.Store;
using Lsms.Store.Pages;

namespace Lsms;

/// <summary>Reads and writes any <see cref="RecordField"/> as text, for patches, stored details and files.</summary>
internal static class RecordFields
{
    public static readonly RecordField[] All = Enum.GetValues<RecordField>();

    public static bool Has(RecordKind kind, RecordField field) =>
        field switch
        {
            >= RecordField.EndUserLocationValue and <= RecordField.BillingId => kind == RecordKind.SubscriptionVersion,
            <= RecordField.SmsUri => kind is RecordKind.SubscriptionVersion or RecordKind.Block,
            <= RecordField.ModifiedTime => kind is RecordKind.NpaNxx or RecordKind.NpaNxxX,
            _ => kind == RecordKind.Provider,
        };

    /// <summary>The provider that serves or holds a record; for a provider, itself.</summary>
    public static Spid HolderOf(NpacRecord record) =>
        record switch
        {
            RoutingRecord r => r.Routing.Spid,
            NetworkRecord r => r.Spid,
            _ => ((ServiceProvider)record).Spid,
        };

    /// <summary>When a record was activated or created; null for a provider.</summary>
    public static DateTimeOffset? BirthOf(NpacRecord record) =>
        (record as RoutingRecord)?.ActivationTime ?? (record as NetworkRecord)?.CreationTime;

    /// <summary>Builds a record from what a peer sent.</summary>
    /// <exception cref="FormatException">Something that every record of this kind has is missing.</exception>
    public static NpacRecord Create(
        RecordKey key,
        Spid? holder,
        DateTimeOffset? birth,
        LnpType lnpType,
        DownloadReason reason,
        RecordPatch values
    )
    {
        var required = Has(key.Kind, RecordField.Lrn) ? RecordField.Lrn : RecordField.EffectiveTime;
        if (
            key is not { Id: { } id, Number: { } number }
            || (key.Kind != RecordKind.Provider && (holder is null || birth is null))
            || (Has(key.Kind, required) && !values.Values.ContainsKey(required))
        )
        {
            throw new FormatException(
                $"A whole {key.Kind} needs its id, number, provider, time{(Has(key.Kind, required) ? $" and {required}" : "")}."
            );
        }

        var slot = new Slot
        {
            Number = number,
            Id = id,
            BornSeconds = NpacTime.Seconds(birth ?? DateTimeOffset.UnixEpoch),
            Flags = Slot.ToFlags(default, RecordValue.Defined(lnpType)),
        };
        return values.ApplyTo(SlotMapper.ToRecord(key.Kind, slot, new(Lrn.Pseudo, holder.GetValueOrDefault()))) with
        {
            DownloadReason = reason,
        };
    }

    /// <summary>The attributes that a record has values for.</summary>
    public static IEnumerable<KeyValuePair<RecordField, string?>> ValuesOf(NpacRecord record) =>
        All.Select(field => KeyValuePair.Create(field, Get(record, field))).Where(pair => pair.Value is not null);

    public static string? Get(NpacRecord record, RecordField field) =>
        (record, field) switch
        {
            (RoutingRecord r, RecordField.Lrn) => r.Routing.Lrn.ToString(),
            (RoutingRecord r, <= RecordField.WsmscSsn) when IsDpc(field) => Pair(r.Routing, field).Dpc?.ToString(),
            (RoutingRecord r, <= RecordField.WsmscSsn) => Pair(r.Routing, field)
                .Ssn?.ToString("D3", CultureInfo.InvariantCulture),
            (RoutingRecord r, RecordField.SvType) => r.SvType?.ToString("D"),
            (SubscriptionVersion r, RecordField.EndUserLocationValue) => r.EndUserLocationValue,
            (SubscriptionVersion r, RecordField.EndUserLocationType) => r.EndUserLocationType,
            (SubscriptionVersion r, RecordField.BillingId) => r.BillingId,
            (RoutingRecord r, RecordField.AltSpid) => r.OptionalData.AltSpid?.ToString(),
            (RoutingRecord r, RecordField.LastAltSpid) => r.OptionalData.LastAltSpid?.ToString(),
            (RoutingRecord r, RecordField.AltEndUserLocationValue) => r.OptionalData.AltEndUserLocationValue,
            (RoutingRecord r, RecordField.AltEndUserLocationType) => r.OptionalData.AltEndUserLocationType,
            (RoutingRecord r, RecordField.AltBillingId) => r.OptionalData.AltBillingId,
            (RoutingRecord r, RecordField.VoiceUri) => r.OptionalData.VoiceUri,
            (RoutingRecord r, RecordField.MmsUri) => r.OptionalData.MmsUri,
            (RoutingRecord r, RecordField.SmsUri) => r.OptionalData.SmsUri,
            (NumberingRecord r, RecordField.EffectiveTime) => NpacTime.ToText(r.EffectiveTime),
            (NumberingRecord { ModifiedTime: { } time }, RecordField.ModifiedTime) => NpacTime.ToText(time),
            (ServiceProvider { Name.Length: > 0 } r, RecordField.ProviderName) => r.Name,
            (ServiceProvider r, RecordField.ProviderType) => r.Type?.ToString("D"),
            _ => null,
        };

    public static NpacRecord Set(NpacRecord record, RecordField field, string? text) =>
        (record, field) switch
        {
            (RoutingRecord r, <= RecordField.WsmscSsn) => r with { Routing = Set(r.Routing, field, text) },
            (RoutingRecord r, RecordField.SvType) => r with { SvType = (SvType?)ToByte(text) },
            (SubscriptionVersion r, RecordField.EndUserLocationValue) => r with { EndUserLocationValue = text },
            (SubscriptionVersion r, RecordField.EndUserLocationType) => r with { EndUserLocationType = text },
            (SubscriptionVersion r, RecordField.BillingId) => r with { BillingId = text },
            (RoutingRecord r, >= RecordField.AltSpid and <= RecordField.SmsUri) => r with
            {
                OptionalData = Set(r.OptionalData, field, text),
            },
            (NumberingRecord r, RecordField.EffectiveTime) => r with { EffectiveTime = NpacTime.Parse(text ?? "") },
            (NumberingRecord r, RecordField.ModifiedTime) => r with { ModifiedTime = text is null ? null : NpacTime.Parse(text) },
            (ServiceProvider r, RecordField.ProviderName) => r with { Name = text ?? "" },
            (ServiceProvider r, RecordField.ProviderType) => r with { Type = (ProviderType?)ToByte(text) },
            _ => throw new ArgumentException($"A {record.Key.Kind} has no {field}.", nameof(field)),
        };

    /// <summary>Checks a value and gives the one form in which it is kept.</summary>
    public static string? Normalize(RecordField field, string? text) =>
        (field, RecordValue.Text(text)) switch
        {
            (RecordField.Lrn, var t) => Lrn.Parse(t ?? "").ToString(),
            (RecordField.EffectiveTime, null) => throw new FormatException("An effective time cannot be cleared."),
            (_, null) => null,
            ( <= RecordField.WsmscSsn, var t) when IsDpc(field) => PointCode.Parse(t).ToString(),
            ( <= RecordField.WsmscSsn, var t) => ToByte(t)?.ToString("D3", CultureInfo.InvariantCulture),
            (RecordField.SvType or RecordField.ProviderType, var t) => RecordValue
                .TypeCode(ToByte(t))
                ?.ToString(CultureInfo.InvariantCulture),
            (RecordField.AltSpid or RecordField.LastAltSpid, var t) => Spid.Parse(t).ToString(),
            (RecordField.EffectiveTime or RecordField.ModifiedTime, var t) => NpacTime.ToText(NpacTime.Parse(t)),
            (_, var t) => t,
        };

    public static bool IsDpc(RecordField field) => field <= RecordField.WsmscSsn && (int)field % 2 == 1;

    private static DpcSsn Pair(Routing routing, RecordField field) =>
        field switch
        {
            <= RecordField.ClassSsn => routing.Class,
            <= RecordField.LidbSsn => routing.Lidb,
            <= RecordField.IsvmSsn => routing.Isvm,
            <= RecordField.CnamSsn => routing.Cnam,
            _ => routing.Wsmsc,
        };

    private static Routing Set(Routing routing, RecordField field, string? text)
    {
        if (field == RecordField.Lrn)
        {
            return routing with { Lrn = Lrn.Parse(text ?? "") };
        }

        var pair = Pair(routing, field);
        pair = IsDpc(field) ? new(text is null ? null : PointCode.Parse(text), pair.Ssn) : new(pair.Dpc, ToByte(text));
        return field switch
        {
            <= RecordField.ClassSsn => routing with { Class = pair },
            <= RecordField.LidbSsn => routing with { Lidb = pair },
            <= RecordField.IsvmSsn => routing with { Isvm = pair },
            <= RecordField.CnamSsn => routing with { Cnam = pair },
            _ => routing with { Wsmsc = pair },
        };
    }

    private static OptionalData Set(OptionalData data, RecordField field, string? text) =>
        field switch
        {
            RecordField.AltSpid => data with { AltSpid = text is null ? null : Spid.Parse(text) },
            RecordField.LastAltSpid => data with { LastAltSpid = text is null ? null : Spid.Parse(text) },
            RecordField.AltEndUserLocationValue => data with { AltEndUserLocationValue = text },
            RecordField.AltEndUserLocationType => data with { AltEndUserLocationType = text },
            RecordField.AltBillingId => data with { AltBillingId = text },
            RecordField.VoiceUri => data with { VoiceUri = text },
            RecordField.MmsUri => data with { MmsUri = text },
            _ => data with { SmsUri = text },
        };

    private static byte? ToByte(string? text) =>
        text is null ? null
        : byte.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out byte value) ? value
        : throw new FormatException($"'{text}' is not a number from 0 to 255.");
}
