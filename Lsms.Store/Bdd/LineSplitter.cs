using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;

namespace Lsms.Store.Bdd;

/// <summary>Cuts text into records and fields. Plain ASCII takes a vectorised path; quotes and other characters a slow one.</summary>
internal sealed class LineSplitter(byte separator)
{
    public const int MaxLineBytes = 64 << 10;

    /// <summary>How far past the end of its text a buffer must reach.</summary>
    public const int Padding = 16;

    private const int MaxFields = 64;

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // The separator before each field, and then the end of the last.
    private readonly int[] _edges = new int[MaxFields + 1];
    private byte[] _bytes = [];
    private bool _needsTrim;

    /// <summary>The number of fields in the current line; 0 if all are empty.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<byte> this[int field]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var text = _bytes.AsSpan(_edges[field] + 1, _edges[field + 1] - _edges[field] - 1);
            return _needsTrim ? text.Trim((byte)' ') : text;
        }
    }

    /// <summary>The separator of a file whose first line is this. A spreadsheet may have put in its own.</summary>
    public static byte SeparatorOf(ReadOnlySpan<byte> line) =>
        line.Contains((byte)'|') ? (byte)'|'
        : line.IndexOfAny("\t;,"u8) is >= 0 and var at ? line[at]
        : (byte)'|';

    /// <summary>Splits the line at <paramref name="start"/>, and returns where the next begins. The text must end in CR or LF.</summary>
    public int Split(byte[] text, int start)
    {
        int count = 0,
            position = start;
        uint spaces = 0,
            unusual = 0,
            ends;
        _edges[0] = start - 1;
        do
        {
            var block = Vector128.Create(text.AsSpan(position, Padding));
            ends = Match(block, '\r') | Match(block, '\n');
            uint inLine = (ends & (~ends + 1)) - 1;
            uint separators = Match(block, (char)separator);
            spaces |= Match(block, ' ') & inLine;

            // As signed bytes, control characters and all that is not ASCII are below a space.
            unusual |=
                (
                    Match(block, '"')
                    | Vector128.LessThan(block.AsSByte(), Vector128.Create((sbyte)' ')).ExtractMostSignificantBits()
                )
                & ~separators
                & inLine;
            for (separators &= inLine; separators != 0; separators &= separators - 1)
            {
                _edges[Math.Min(++count, MaxFields)] = position + BitOperations.TrailingZeroCount(separators);
            }

            position += ends == 0 ? Padding : BitOperations.TrailingZeroCount(ends);
        } while (ends == 0);

        if (position - start > MaxLineBytes)
        {
            throw TooLong();
        }

        _edges[Math.Min(++count, MaxFields)] = position;
        (_bytes, _needsTrim, Count) = (text, spaces != 0, count);
        var line = text.AsSpan(start..position);
        if (unusual != 0)
        {
            SplitSlowly(Utf8.IsValid(line) ? Encoding.UTF8.GetString(line) : Windows1252.GetString(line));
        }
        else if (
            line.IsEmpty
            || (line[0] is var first && (first == separator || first == ' ') && !line.ContainsAnyExcept(separator, (byte)' '))
        )
        {
            Count = 0;
        }

        return position + 1;
    }

    public string[] Fields() =>
        [.. Enumerable.Range(0, Math.Min(Count, MaxFields)).Select(i => Encoding.UTF8.GetString(this[i]))];

    public static RowException TooLong() => new($" is longer than {MaxLineBytes >> 10} KiB. Is this a BDD file?");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Match(Vector128<byte> block, char c) =>
        Vector128.Equals(block, Vector128.Create((byte)c)).ExtractMostSignificantBits();

    // Space includes a byte-order mark, and the end-of-file mark that some FTP clients add.
    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) => text.Trim().Trim("\uFEFF\u001A").Trim();

    /// <summary>The length of the quoted field that the text starts with, up to its separator; 0 if it is not one.</summary>
    private int QuotedLength(ReadOnlySpan<char> text, out string value)
    {
        value = "";
        int open = text.IndexOf('"');
        if (open < 0 || text[..open].Contains((char)separator) || !Trim(text[..open]).IsEmpty)
        {
            return 0;
        }

        int close = open + 1;
        while (close < text.Length && (text[close] != '"' || text[close..].StartsWith("\"\"")))
        {
            close += text[close] == '"' ? 2 : 1;
        }

        int end =
            close >= text.Length ? -1
            : text[close..].IndexOf((char)separator) is >= 0 and var at ? close + at
            : text.Length;
        if (end < 0 || !Trim(text[(close + 1)..end]).IsEmpty)
        {
            return 0;
        }

        value = text[(open + 1)..close].ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        return end;
    }

    private void SplitSlowly(string line)
    {
        var fields = new List<string>();
        for (int start = 0; start <= line.Length && fields.Count <= MaxFields;)
        {
            var rest = line.AsSpan(start);
            int length = QuotedLength(rest, out string value);
            if (length == 0)
            {
                length = rest.IndexOf((char)separator) is >= 0 and var at ? at : rest.Length;
                value = Trim(rest[..length]).ToString();
            }

            fields.Add(value);
            start += length + 1;
        }

        // A spreadsheet that took the whole line for one cell.
        if (fields is [var only] && only.Contains((char)separator, StringComparison.Ordinal))
        {
            SplitSlowly(only);
            return;
        }

        var bytes = new ArrayBufferWriter<byte>();
        _edges[0] = -1;
        for (int i = 0; i < Math.Min(fields.Count, MaxFields); i++)
        {
            Encoding.UTF8.GetBytes(fields[i] + "|", bytes);
            _edges[i + 1] = bytes.WrittenCount - 1;
        }

        (_bytes, _needsTrim) = (bytes.WrittenSpan.ToArray(), false);
        Count = fields.TrueForAll(field => field.Length == 0) ? 0 : fields.Count;
    }
}
