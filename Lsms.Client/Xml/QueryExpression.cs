using System.Globalization;
using System.Text.RegularExpressions;
using Lsms.Client.Messages;
using static Lsms.Client.Xml.XmlNames;
using static Lsms.Client.Xml.XmlValues;

namespace Lsms.Client.Xml;

/// <summary>
/// A query as text: <c>name op 'value'</c> joined by AND. The one OR that is read is that of the next page:
/// <c>(number != 'last' OR id &gt;= 'next')</c>. A quote within a value is doubled, so a value is never syntax.
/// </summary>
internal static partial class QueryExpression
{
    private const int MaxLength = 2000;

    public static string Write(QueryRequest request)
    {
        var (query, kind) = (request.Query, Kinds[(int)request.Query.Range.Kind]);
        string number = kind.Number.LocalName,
            time = TimeName(kind);
        string?[] terms =
        [
            Term(number, ">=", Format(Math.Max(query.Range.First, request.After?.Number ?? 0))),
            Term(number, "<=", Format(query.Range.Last)),
            query.Id is not { } id ? null
            : kind.Id is null ? Term(number, "=", Format(id))
            : Term(kind.Id.LocalName, "=", id),
            Term((kind.Holder ?? kind.Number).LocalName, "=", query.Spid),
            query.Times is { } times ? $"{Term(time, ">=", Text(times.Start))} AND {Term(time, "<=", Text(times.End))}" : null,
            request.After is not { Number: { } last } after ? null
            : kind.Id is null ? Term(number, "!=", Format(last))
            : $"({Term(number, "!=", Format(last))} OR {Term(kind.Id.LocalName, ">=", after.Id + 1L)})",
        ];
        return $"({string.Join(" AND ", terms.OfType<string>())})";

        string Format(long value) => RecordKey.Format(kind.Value, value);
    }

    public static QueryRequest Read(Kind kind, string text)
    {
        var all = RecordRange.All(kind.Value);
        var (first, last, query, after) = (all.First, all.Last, new RecordQuery(all), (RecordKey?)null);
        var (start, end) = ((DateTimeOffset?)null, (DateTimeOffset?)null);
        var terms = Terms(text);
        for (int i = 0; i < terms.Count; i++)
        {
            var (joiner, name, op, value) = terms[i];
            bool isNumber = name == kind.Number.LocalName,
                paging = terms.ElementAtOrDefault(i + 1).Joiner == "OR";
            switch (op)
            {
                case "!="
                    when isNumber
                        && joiner != "OR"
                        && after is null
                        && (
                            kind.Id is null
                                ? !paging
                                : paging && terms[i + 1].Name == kind.Id.LocalName && terms[i + 1].Op == ">="
                        ):
                    long number = NumberOf(kind.Value, value);
                    after = new(
                        kind.Value,
                        kind.Id is null
                            ? (int)number
                            : checked((int)(long.Parse(terms[++i].Value, CultureInfo.InvariantCulture) - 1)),
                        number
                    );
                    break;
                case var _ when paging || joiner == "OR" || op == "!=":
                    throw Unsupported();
                case var _ when isNumber:
                    (first, last) = (
                        op == "<=" ? first : Math.Max(first, NumberOf(kind.Value, value)),
                        op == ">=" ? last : Math.Min(last, NumberOf(kind.Value, value))
                    );
                    break;
                case var _ when name == TimeName(kind):
                    (start, end) = (op == "<=" ? start : Time(value), op == ">=" ? end : Time(value));
                    break;
                case "=" when name == kind.Id?.LocalName && query.Id is null:
                    query = query with { Id = Integer(value) };
                    break;
                case "=" when name == kind.Holder?.LocalName && query.Spid is null:
                    query = query with { Spid = Spid.Parse(value) };
                    break;
                default:
                    throw Unsupported();
            }
        }

        var times =
            start is null && end is null
                ? (TimeRange?)null
                : new(start ?? DateTimeOffset.UnixEpoch, end ?? DateTimeOffset.FromUnixTimeSeconds(uint.MaxValue - 1));
        return after is { Number: { } goesOn } && goesOn != first
            ? throw Unsupported()
            : new(query with { Range = new(kind.Value, first, last), Times = times }) { After = after };
    }

    private static string TimeName(Kind kind) =>
        kind.Value is RecordKind.SubscriptionVersion or RecordKind.Block ? BroadcastTime : Activity.LocalName;

    private static string? Term(string name, string op, object? value) =>
        value is null
            ? null
            : $"{name} {op} '{Convert.ToString(value, CultureInfo.InvariantCulture)!.Replace("'", "''", StringComparison.Ordinal)}'";

    private static FormatException Unsupported() =>
        new("A query joins ranges of numbers and times, an id and a provider with AND.");

    private static List<(string Joiner, string Name, string Op, string Value)> Terms(string text)
    {
        Match[] matches = text.Length <= MaxLength ? TermPattern().Matches(text).ToArray() : [];
        int depth = 0;
        for (int i = 0; i < matches.Length; i++)
        {
            // An OR must stand alone in its parentheses, or it would take in its neighbours.
            var (open, close) = (matches[i].Groups["open"].Captures.Count, matches[i].Groups["close"].Captures.Count);
            bool badOr =
                matches[i].Groups["joiner"].Value.Length == 2
                && (
                    i == 0
                    || !matches[i - 1].Groups["open"].Success
                    || matches[i - 1].Groups["close"].Success
                    || open > 0
                    || close == 0
                );
            depth += open - close;
            if (depth < 0 || badOr || matches[i].Groups["joiner"].Success == (i == 0))
            {
                throw Unsupported();
            }
        }

        return matches.Length == 0 || depth != 0 || matches.Sum(match => match.Length) != text.Length
            ? throw new FormatException("The query expression cannot be read.")
            :
            [
                .. matches.Select(m =>
                    (
                        m.Groups["joiner"].Value.ToUpperInvariant(),
                        m.Groups["name"].Value,
                        m.Groups["op"].Value,
                        m.Groups["value"].Value.Replace("''", "'", StringComparison.Ordinal)
                    )
                ),
            ];
    }

    [GeneratedRegex(
        @"\G(?>\s*)(?:(?<joiner>AND|OR)\b(?>\s*))?(?>(?<open>\()\s*)*(?<name>(?>[a-z_]+))\s*(?<op>[!<>]?=)\s*'(?<value>(?>[^']|'')*)'(?>\s*)(?>(?<close>\))\s*)*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TermPattern();
}
