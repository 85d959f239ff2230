using System.Globalization;
using static Lsms.Client.Cmip.Ber;

namespace Lsms.Client.Cmip;

/// <summary>The small types of the payloads.</summary>
internal static class LnpValues
{
    /// <summary>The normal form, <c>yyyyMMddHHmmss.0Z</c>. The Unix epoch stands for unset, and is written as zeros.</summary>
    public static string TimeText(DateTimeOffset time) => $"{NpacTime.ToText(time)}.0Z";

    /// <summary>Reads the normal form, any fraction, all zeros, and the doubled <c>.0Z</c> that some peers write.</summary>
    public static DateTimeOffset ReadTime(BerValue value) =>
        (value.Text() is var text && text.EndsWith(".0Z.0Z", StringComparison.Ordinal) ? text[..^3] : text)
            is { Length: > 14 and < 24 } time
        && time[^1] == 'Z'
        && time[14] is '.' or 'Z'
            ? NpacTime
                .Parse(time[..14])
                .AddMilliseconds(
                    Math.Floor(
                        1000
                            * (double)
                                decimal.Parse($"0{time[14..^1]}", NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture)
                    )
                )
            : throw BerValue.Malformed("a time is not in UTC");

    public static byte[]? Milliseconds(DateTimeOffset? time, int? tag = null) => Integer(time?.ToUnixTimeMilliseconds(), tag);

    public static DateTimeOffset ReadMilliseconds(BerValue value) =>
        value.Long() is >= 0 and <= uint.MaxValue * 1000L and var ms
            ? DateTimeOffset.FromUnixTimeMilliseconds(ms)
            : throw BerValue.Malformed("a time is out of range");

    public static byte[] Number(RecordKind kind, long number) =>
        kind == RecordKind.Lrn ? PackedLrn(RecordKey.Format(kind, number)) : Text(RecordKey.Format(kind, number))!;

    public static long ReadNumber(RecordKind kind, BerValue value) =>
        kind == RecordKind.Provider ? ReadSpid(value).Number
        : (kind == RecordKind.Lrn ? Convert.ToHexString(value.Octets()) : value.Text()) is var digits
        && digits.Length == RecordKey.DigitsOf(kind)
            ? long.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture)
        : throw BerValue.Malformed("a number has the wrong length");

    public static Spid ReadSpid(BerValue value) => Spid.Parse(value.Text());

    public static byte[]? Field(RecordField field, string? text) =>
        (field, text) switch
        {
            (_, null) => null,
            (RecordField.Lrn, _) => PackedLrn(text),
            _ when RecordFields.IsDpc(field) => PointCode.Parse(text) is var code
                ? Octets([code.Network, code.Cluster, code.Member])
                : null,
            ( <= RecordField.SvType or RecordField.ProviderType, _) => Integer(int.Parse(text, CultureInfo.InvariantCulture)),
            (RecordField.EffectiveTime or RecordField.ModifiedTime, _) => Time(TimeText(NpacTime.Parse(text))),
            _ => Text(text),
        };

    public static string? ReadField(RecordField field, BerValue? value) =>
        (field, value) switch
        {
            (_, null or { IsNull: true }) => null,
            (RecordField.Lrn, _) => Convert.ToHexString(value.Octets()),
            _ when RecordFields.IsDpc(field) => value.Octets() is [var a, var b, var c]
                ? new PointCode(a, b, c).ToString()
                : throw BerValue.Malformed("a DPC is not three octets"),
            ( <= RecordField.SvType or RecordField.ProviderType, _) => value.Int().ToString(CultureInfo.InvariantCulture),
            (RecordField.EffectiveTime or RecordField.ModifiedTime, _) => NpacTime.ToText(ReadTime(value)),
            _ => value.Text(),
        };

    public static byte[] Error(NpacError error) =>
        Sequence(
            Integer(Math.Max(0, Array.IndexOf(LnpNames.Errors, error.Code))),
            Integer(error.ApplicationCode, 0),
            Text(error.Text is { Length: > 500 } ? error.Text[..500] : error.Text, 1)
        );

    public static NpacError ReadError(BerValue value) =>
        new(LnpNames.Errors.ElementAtOrDefault(value[0].Int()), value.Find(1)?.Text()) { ApplicationCode = value.Find(0)?.Int() };

    public static byte[]? Profile(ProviderProfile? profile) =>
        profile is null
            ? null
            : Sequence(
                Text(profile.NetworkAddress),
                Tagged(0, Text(profile.Contact.Name), Text(profile.Contact.Phone)),
                profile.OperationsContact is { } contact ? Tagged(1, Text(contact.Name), Text(contact.Phone)) : null
            );

    public static ProviderProfile ReadProfile(BerValue value) =>
        new(new(value.Require(0)[0].Text(), value.Require(0)[1].Text()), value[0].Text())
        {
            OperationsContact = value.Find(1) is { } contact ? new(contact[0].Text(), contact[1].Text()) : null,
        };

    private static byte[] PackedLrn(string digits) => Octets(Convert.FromHexString(digits));
}
