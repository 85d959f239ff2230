using System.Globalization;
using System.Text.RegularExpressions;

namespace Lsms.Store.Bdd;

/// <summary>What a BDD file's name says: <c>objects.created.start.end</c>.</summary>
/// <param name="Range">The kind of record, and the numbers that the file speaks for.</param>
/// <param name="Created">When the NPAC made the file.</param>
public sealed partial record BddFileName(RecordRange Range, DateTimeOffset Created)
{
    private const string TimeFormat = "dd-MM-yyyyHHmmss";
    private const string OpenStart = "00-00-0000000000";
    private const string OpenEnd = "99-99-9999999999";

    private static readonly string[] ObjectNames = ["SPID", "NPANXX", "LRN", "NPANXXX"];

    /// <summary>The start of a time-range file's range.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>The end of a time-range file's range.</summary>
    public DateTimeOffset? End { get; init; }

    /// <summary>Whether the file holds every active record in its range, and not just what changed.</summary>
    public bool IsFull => Start is null && End is null;

    /// <summary>The time up to which the file tells of changes.</summary>
    internal DateTimeOffset AsOf => End < Created ? End.Value : Created;

    /// <summary>Reads a file's name, passing over its folder and any <c>.gz</c>, <c>.txt</c> or <c>.csv</c>.</summary>
    /// <returns>Null if the NPAC does not name files like this.</returns>
    public static BddFileName? FromPath(string path)
    {
        var parts = Pattern().Match(Path.GetFileName(path)).Groups;
        if (
            !parts[0].Success
            || ReadRange(parts["objects"].Value) is not { } range
            || !TryReadTime(parts["created"].Value, "", out var created)
            || created is null
            || !TryReadTime(parts["start"].Value, OpenStart, out var start)
            || !TryReadTime(parts["end"].Value, OpenEnd, out var end)
            || start > end
        )
        {
            return null;
        }

        return new(range, created.Value) { Start = start, End = end };
    }

    /// <summary>The name as the NPAC writes it.</summary>
    public override string ToString()
    {
        string objects = Range.Kind switch
        {
            RecordKind.SubscriptionVersion => Bounds(RecordKind.NpaNxx, Range.First / 10_000, Range.Last / 10_000),
            RecordKind.Block => Bounds(RecordKind.Block, Range.First, Range.Last),
            _ => ObjectNames[(int)Range.Kind],
        };
        return $"{objects}.{Write(Created)}.{Write(Start) ?? OpenStart}.{Write(End) ?? OpenEnd}";
    }

    internal static string? Write(DateTimeOffset? time) => time?.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture);

    internal static bool TryReadTime(string text, string open, out DateTimeOffset? time)
    {
        bool valid =
            DateTimeOffset.TryParseExact(
                text,
                TimeFormat,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var read
            )
            && read.Year >= 1970;
        time = valid ? read : null;
        return valid || text.Length == 0 || text == open;
    }

    private static string Bounds(RecordKind kind, long first, long last) =>
        $"{RecordKey.Format(kind, first)}-{RecordKey.Format(kind, last)}";

    private static RecordRange? ReadRange(string objects)
    {
        if (objects.Split('-') is not [var low, var high])
        {
            return RecordRange.All((RecordKind)Array.IndexOf(ObjectNames, objects.ToUpperInvariant()));
        }

        var (first, last) = (long.Parse(low, CultureInfo.InvariantCulture), long.Parse(high, CultureInfo.InvariantCulture));
        return first > last ? null
            : low.Length == 7 ? new RecordRange(RecordKind.Block, first, last)
            : new RecordRange(RecordKind.SubscriptionVersion, first * 10_000, (last * 10_000) + 9999);
    }

    [GeneratedRegex(
        @"^(?<objects>SPID|NPANXXX?|LRN|[0-9]{6}-[0-9]{6}|[0-9]{7}-[0-9]{7})\.(?<created>[0-9-]{16})"
            + @"(\.(?<start>[0-9-]{16})\.(?<end>[0-9-]{16}))?(\.(gz|txt|csv))*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
