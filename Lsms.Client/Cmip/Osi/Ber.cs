using System.Formats.Asn1;

namespace Lsms.Client.Cmip;

/// <summary>Builds BER values with definite lengths. A null part is left out, which suits OPTIONAL.</summary>
internal static class Ber
{
    public static readonly byte[] Null = [5, 0];

    public static Asn1Tag Context(int number) => new(TagClass.ContextSpecific, number);

    public static Asn1Tag Application(int number) => new(TagClass.Application, number);

    public static byte[] Sequence(params IEnumerable<byte[]?> parts) => Constructed(Asn1Tag.Sequence, parts);

    public static byte[] Set(params IEnumerable<byte[]?> parts) => Constructed(Asn1Tag.SetOf, parts);

    /// <summary>An explicit tag, or an implicit one on a SEQUENCE or SET.</summary>
    public static byte[] Tagged(int number, params IEnumerable<byte[]?> parts) => Constructed(Context(number), parts);

    public static byte[] Constructed(Asn1Tag tag, params IEnumerable<byte[]?> parts)
    {
        // Written as a string and then marked constructed, because the writer grows slowly and checks each part again.
        byte[] bytes = Octets(Join(parts), new(TagClass.Private, tag.TagValue));
        bytes[0] = (byte)((bytes[0] & 0x1F) | (int)tag.TagClass | 0x20);
        return bytes;
    }

    public static byte[] Join(params IEnumerable<byte[]?> parts)
    {
        byte[][] present = [.. parts.OfType<byte[]>()];
        var (bytes, at) = (new byte[present.Sum(part => part.Length)], 0);
        foreach (byte[] part in present)
        {
            part.CopyTo(bytes, at);
            at += part.Length;
        }

        return bytes;
    }

    public static byte[]? Integer(long? value, int? tag = null) =>
        value is { } number ? Write(20, writer => writer.WriteInteger(number, TagOf(tag))) : null;

    public static byte[] Boolean(bool value, int? tag = null) => Write(8, writer => writer.WriteBoolean(value, TagOf(tag)));

    public static byte[] Oid(string oid, int? tag = null) => Write(64, writer => writer.WriteObjectIdentifier(oid, TagOf(tag)));

    public static byte[] Bits(byte bits, int unused, int tag) =>
        Write(8, writer => writer.WriteBitString([bits], unused, Context(tag)));

    public static byte[] Octets(byte[] bytes, Asn1Tag? tag = null) =>
        Write(bytes.Length + 16, writer => writer.WriteOctetString(bytes, tag));

    /// <summary>UTF-8 text, as a UTF8String unless it has a tag of its own.</summary>
    public static byte[]? Text(string? text, int? tag = null) =>
        text is null
            ? null
            : Retag(
                Octets(System.Text.Encoding.UTF8.GetBytes(text), TagOf(tag)),
                tag is null ? UniversalTagNumber.UTF8String : null
            );

    /// <summary>A GeneralizedTime that is already in its text form.</summary>
    public static byte[] Time(string text, int? tag = null) =>
        Retag(Text(text, tag)!, tag is null ? UniversalTagNumber.GeneralizedTime : null);

    /// <summary>An EXTERNAL that holds one ASN.1 value, named by its OID or by a presentation context.</summary>
    public static byte[] External(byte[] reference, byte[] value) =>
        Constructed(new(UniversalTagNumber.External), reference, Tagged(0, value));

    private static Asn1Tag? TagOf(int? number) => number is { } n ? Context(n) : null;

    private static byte[] Retag(byte[] bytes, UniversalTagNumber? type)
    {
        bytes[0] = (byte?)type ?? bytes[0];
        return bytes;
    }

    private static byte[] Write(int capacity, Action<AsnWriter> write)
    {
        var writer = new AsnWriter(AsnEncodingRules.BER, capacity);
        write(writer);
        return writer.Encode();
    }
}
