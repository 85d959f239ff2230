using System.Formats.Asn1;
using System.Text;

namespace Lsms.Client.Cmip;

/// <summary>One BER value that was received, of definite or indefinite length. What does not fit throws <see cref="AsnContentException"/>.</summary>
internal sealed class BerValue
{
    public const int MaxDepth = 32;

    private const AsnEncodingRules Rules = AsnEncodingRules.BER;

    private readonly ReadOnlyMemory<byte> _encoded;
    private readonly ReadOnlyMemory<byte> _contents;
    private readonly int _depth;

    private BerValue(ReadOnlyMemory<byte> bytes, int depth)
    {
        Tag = AsnDecoder.ReadEncodedValue(bytes.Span, Rules, out int offset, out int length, out int consumed);
        (_encoded, _contents, _depth) = (
            bytes[..consumed],
            bytes.Slice(offset, length),
            depth <= MaxDepth ? depth : throw Malformed($"values nest more than {MaxDepth} deep")
        );
    }

    public Asn1Tag Tag { get; }

    /// <summary>The number of a context tag; -1 for any other.</summary>
    public int Number => Tag.TagClass == TagClass.ContextSpecific ? Tag.TagValue : -1;

    public byte[] Encoded => _encoded.ToArray();

    public bool IsNull => Tag.HasSameClassAndValue(Asn1Tag.Null);

    public IReadOnlyList<BerValue> Items => field ??= ReadItems();

    public BerValue this[int index] => index < Items.Count ? Items[index] : throw Malformed("a value lacks a part");

    /// <summary>The one value within an EXTERNAL.</summary>
    public BerValue Embedded => Require(0)[0];

    public static BerValue Read(ReadOnlyMemory<byte> bytes) => new(bytes, 0);

    public static AsnContentException Malformed(string what) => new($"The message is malformed: {what}.");

    public BerValue? Find(int contextTag) => Items.FirstOrDefault(item => item.Number == contextTag);

    public BerValue Require(int contextTag) => Find(contextTag) ?? throw Malformed($"[{contextTag}] is missing");

    public long Long() =>
        AsnDecoder.TryReadInt64(_encoded.Span, Rules, out long value, out _, Implicit)
            ? value
            : throw Malformed("a number is too large");

    public int Int() =>
        Long() is >= int.MinValue and <= int.MaxValue and var value ? (int)value : throw Malformed("a number is too large");

    public T Enum<T>()
        where T : struct, Enum =>
        (T)System.Enum.ToObject(typeof(T), Int()) is var value && System.Enum.IsDefined(value)
            ? value
            : throw Malformed($"no such {typeof(T).Name}");

    public bool Boolean() => AsnDecoder.ReadBoolean(_encoded.Span, Rules, out _, Implicit);

    public string Oid() =>
        _contents.Length <= 64
            ? AsnDecoder.ReadObjectIdentifier(_encoded.Span, Rules, out _, Implicit)
            : throw Malformed("an OID is too long");

    /// <summary>The octets of a string of any type, which may come in pieces.</summary>
    public byte[] Octets() => Tag.IsConstructed ? Ber.Join(Items.Select(piece => piece.Octets())) : _contents.ToArray();

    public string Text() => Encoding.UTF8.GetString(Octets());

    private Asn1Tag? Implicit => Tag.TagClass == TagClass.Universal ? null : Tag;

    private List<BerValue> ReadItems()
    {
        var items = new List<BerValue>();
        for (
            var rest = Tag.IsConstructed ? _contents : throw Malformed("a value has no parts");
            !rest.IsEmpty;
            rest = rest[items[^1]._encoded.Length..]
        )
        {
            items.Add(items.Count < 100_000 ? new(rest, _depth + 1) : throw Malformed("a value has too many parts"));
        }

        return items;
    }
}
