using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using static Lsms.Client.Xml.XmlNames;

namespace Lsms.Client.Xml;

/// <summary>Reads and writes the values of elements. What cannot be read throws a <see cref="FormatException"/> that names the element.</summary>
internal static class XmlValues
{
    public static string Text(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>An element, or none for no value. A character that XML cannot hold is replaced.</summary>
    public static XElement? Leaf(XName? name, object? value) =>
        name is null || value is null
            ? null
            : new(
                name,
                value switch
                {
                    DateTimeOffset time => Text(time),
                    string text => string.Concat(
                        text.EnumerateRunes()
                            .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? $"{rune}" : "\uFFFD")
                    ),
                    Spid or NpaNxx => $"{value}",
                    _ => value,
                }
            );

    public static T? Optional<T>(this XElement parent, XName? name, Func<string, T> parse)
        where T : struct =>
        name is null || parent.Element(name) is not { } element ? null : Parse(element, text => parse(text.Trim()));

    public static T Required<T>(this XElement parent, XName name, Func<string, T> parse) =>
        Parse(parent.Element(name) ?? throw new FormatException($"{parent.Name.LocalName} lacks {name.LocalName}."), text =>
            parse(text.Trim())
        );

    public static T Parse<T>(XElement element, Func<string, T> parse)
    {
        try
        {
            // An unknown element within a value is passed over like any other.
            return parse(string.Concat(element.Nodes().OfType<XText>().Select(text => text.Value)));
        }
        catch (Exception e) when (e is FormatException or OverflowException or ArgumentException)
        {
            throw new FormatException($"The value of {element.Name.LocalName} is not valid.");
        }
    }

    public static int Integer(string text) => int.Parse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);

    /// <summary>Reads a time with its zone, from 1970 to 2105.</summary>
    public static DateTimeOffset Time(string text) =>
        DateTimeOffset
            .ParseExact(
                text,
                ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz"],
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal
            )
            .ToUniversalTime()
            is { Year: >= 1970 and <= 2105 } time
            ? time
            : throw new FormatException();

    public static long NumberOf(RecordKind kind, string text) =>
        kind == RecordKind.Provider ? Spid.Parse(text).Number
        : text.Length == RecordKey.DigitsOf(kind) ? long.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture)
        : throw new FormatException();

    public static Func<string, T> OneOf<T>(string[] names)
        where T : struct, Enum =>
        text =>
            Array.IndexOf(names, text) is >= 0 and var index ? (T)Enum.ToObject(typeof(T), index) : throw new FormatException();

    public static XElement?[] WriteStatus(NpacError? error) =>
        [
            Leaf(BasicCode, error is null ? Success : Errors.FirstOrDefault(known => known.Code == error.Code, Errors[0]).Name),
            Leaf(StatusCode, error?.ApplicationCode),
            Leaf(StatusInfo, error?.Text),
        ];

    public static NpacError? ReadStatus(XElement status) =>
        status.Required(BasicCode, text => text) is not Success and var name
            ? new(Errors.FirstOrDefault(known => known.Name == name, Errors[0]).Code, status.Element(StatusInfo)?.Value)
            {
                ApplicationCode = status.Optional(StatusCode, Integer),
            }
            : null;
}
