using System.Buffers.Binary;
using System.Net;
using System.Text;

namespace Lsms.Hosting.Lookups;

/// <summary>ENUM (RFC 4769): one NAPTR record for each number under the suffix, and a refusal for any other name. It allocates nothing.</summary>
internal sealed class EnumResponder(RoutingStore store, LookupOptions options) : IResponder
{
    private const int HeaderBytes = 12,
        Naptr = 35,
        Soa = 6,
        Opt = 41,
        Any = 255,
        Internet = 1;
    private const int NoError = 0,
        FormatError = 1,
        NoSuchName = 3,
        NotImplemented = 4,
        Refused = 5,
        BadVersion = 16;

    private readonly AnswerForm _form = new(options);
    private readonly byte[] _suffix =
    [
        .. options
            .EnumSuffix.TrimEnd('.')
            .Split('.')
            .SelectMany(label => Encoding.ASCII.GetBytes(label).Prepend((byte)label.Length)),
        0,
    ];

    public int MaxRequestBytes => 1500;

    public int Measure(ReadOnlySpan<byte> stream) =>
        stream is not [var high, var low, ..] ? 0
        : 2 + ((high << 8) | low) is var length && length is < 2 + HeaderBytes or > 1500 ? -1
        : length <= stream.Length ? length
        : 0;

    public int Answer(ReadOnlySpan<byte> request, Span<byte> answer, IPEndPoint source, bool isStream, ref int answerPort)
    {
        int length = isStream ? Answer(request[2..], answer[2..]) : Answer(request, answer);
        if (isStream && length > 0)
        {
            BinaryPrimitives.WriteUInt16BigEndian(answer, (ushort)length);
            return length + 2;
        }

        return length;
    }

    private static int Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]);

    private static int Put(Span<byte> answer, int at, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(answer[at..]);
        return at + bytes.Length;
    }

    private int Answer(ReadOnlySpan<byte> query, Span<byte> answer)
    {
        // An answer is never answered, so that two servers cannot be set on each other.
        if (query.Length < HeaderBytes || query[2] >= 0x80)
        {
            return 0;
        }

        Put(answer, 0, [query[0], query[1], (byte)(0x80 | (query[2] & 0x79)), 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        int nameEnd = HeaderBytes,
            suffixAt = -1;
        for (; nameEnd < query.Length && query[nameEnd] is > 0 and < 64; nameEnd += 1 + query[nameEnd])
        {
            suffixAt =
                query.Length - nameEnd >= _suffix.Length && Ascii.EqualsIgnoreCase(query.Slice(nameEnd, _suffix.Length), _suffix)
                    ? nameEnd
                    : suffixAt;
        }

        int end = nameEnd + 5;
        if (
            (query[2] & 0x78) != 0
            || Word(query, 4) != 1
            || end > query.Length
            || query[nameEnd] != 0
            || nameEnd - HeaderBytes > 254
        )
        {
            answer[3] = (byte)((query[2] & 0x78) != 0 ? NotImplemented : FormatError);
            return HeaderBytes;
        }

        bool hasOpt = Word(query, 10) > 0 && query[end..] is [0, 0, Opt, _, _, _, _, _, _, _, _, ..];
        int length = Put(answer, HeaderBytes, query[HeaderBytes..end]);
        int code =
            hasOpt && query[end + 6] != 0 ? BadVersion
            : suffixAt < 0 || Word(query, end - 2) != Internet ? Refused
            : Resolve(query[HeaderBytes..suffixAt], Word(query, end - 4), suffixAt, answer, ref length);
        (answer[3], answer[5], answer[11]) = ((byte)(code & 15), 1, hasOpt ? (byte)1 : (byte)0);
        return hasOpt ? Put(answer, length, [0, 0, Opt, 0x04, 0xD0, (byte)(code >> 4), 0, 0, 0, 0, 0]) : length;
    }

    private int Resolve(ReadOnlySpan<byte> labels, int type, int suffixAt, Span<byte> answer, ref int length)
    {
        answer[2] |= 0x04;
        long number = 0;
        bool areDigits = labels.Length % 2 == 0 && labels.Length <= 22;
        for (int at = labels.Length - 2; areDigits && at >= 0; at -= 2)
        {
            areDigits = labels[at] == 1 && char.IsAsciiDigit((char)labels[at + 1]);
            number = (number * 10) + labels[at + 1] - '0';
        }

        var route =
            areDigits && number / 10_000_000_000 == 1 && Digits.IsNanp(number % 10_000_000_000, 10)
                ? store.Lookup(new(number % 10_000_000_000))
                : default;
        if (route.Result != RouteResult.NotCovered && type is Naptr or Any)
        {
            int data = StartRecord(answer, length, HeaderBytes, Naptr);
            int regexp = Put(answer, Put(answer, data, [0, 100, 0, 10]), "\u0001u\u000cE2U+pstn:tel"u8);
            length = Put(answer, regexp + 1, "!^.*$!tel:"u8);
            length = Put(answer, length + _form.Write(route, answer[length..]), "!\0"u8);
            (answer[7], answer[regexp], answer[data - 1]) = (1, (byte)(length - regexp - 2), (byte)(length - data));
            return NoError;
        }

        // The zone's start-of-authority record tells resolvers how long they may remember that there is nothing.
        int soa = StartRecord(answer, length, suffixAt, Soa);
        length = Put(
            answer,
            soa,
            [(byte)(0xC0 | (suffixAt >> 8)), (byte)suffixAt, 0, 0, 0, 0, 1, 0, 0, 14, 16, 0, 0, 14, 16, 0, 0, 14, 16, 0, 0, 0, 0]
        );
        BinaryPrimitives.WriteInt32BigEndian(answer[(length - 4)..], options.EnumTtlSeconds);
        (answer[labels.IsEmpty && type == Soa ? 7 : 9], answer[soa - 1]) = (1, (byte)(length - soa));

        // The start of a number exists, as a resolver that asks label by label needs it to.
        return route.Result != RouteResult.NotCovered || (areDigits && labels.Length < 22 && labels is [] or [.., (byte)'1'])
            ? NoError
            : NoSuchName;
    }

    /// <summary>Writes a record up to its data, whose length is left at 0, and returns where the data starts.</summary>
    private int StartRecord(Span<byte> answer, int at, int nameAt, int type)
    {
        int data = Put(answer, at, [(byte)(0xC0 | (nameAt >> 8)), (byte)nameAt, 0, (byte)type, 0, Internet, 0, 0, 0, 0, 0, 0]);
        BinaryPrimitives.WriteInt32BigEndian(answer[(at + 6)..], options.EnumTtlSeconds);
        return data;
    }
}
