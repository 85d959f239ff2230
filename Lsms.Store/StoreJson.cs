using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lsms.Store;

/// <summary>The JSON and the words that the command line and the lookup servers share.</summary>
internal static class StoreJson
{
    private static readonly string[] Kinds = ["spid", "npa-nxx", "lrn", "npa-nxx-x", "sv", "block"];

    public static string NameOf(RecordKind kind) => Kinds[(int)kind];

    /// <summary>A name such as <c>MidAtlantic</c> as <c>mid-atlantic</c>.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => WordsOf<T>.Names[value];

    public static T Parse<T>(string text, string what, Func<T, string> nameOf)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => nameOf(value).Equals(text, StringComparison.OrdinalIgnoreCase)).ToArray()
            is [var found]
            ? found
            : throw new FormatException(
                $"'{text}' is not a {what}. Use one of {string.Join(", ", Enum.GetValues<T>().Select(nameOf))}."
            );

    public static string TextOf(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>Writes a lookup's answer. Without a route, the text was no phone number.</summary>
    public static void WriteRoute(Utf8JsonWriter json, string text, Route? route)
    {
        json.WriteStartObject();
        json.WriteString("tn"u8, route?.Tn.ToString() ?? text);
        json.WriteString("result"u8, route is { Result: var result } ? NameOf(result) : "invalid");
        json.WriteString("lrn"u8, route?.Lrn?.ToString());
        json.WriteString("spid"u8, route?.Spid?.ToString());
        json.WriteString("region"u8, route?.Region is { } region ? NameOf(region) : null);
        if (route?.RecordId is { } id)
        {
            json.WriteNumber("id"u8, id);
        }
        else
        {
            json.WriteNull("id"u8);
        }

        json.WriteString(
            "deleted"u8,
            route?.DeleteReason switch
            {
                DownloadReason.DeletePto => "delete-pto",
                null => null,
                _ => "delete1",
            }
        );
        json.WriteEndObject();
    }

    public static JsonObject Status(RoutingStore store) =>
        new()
        {
            ["regions"] = new JsonArray([
                .. store
                    .GetStatus()
                    .Select(region => new JsonObject
                    {
                        ["region"] = NameOf(region.Region),
                        ["counts"] = new JsonObject(region.Counts.Select(pair => Member(NameOf(pair.Key), pair.Value))),
                        ["cursors"] = new JsonObject(
                            region
                                .Cursors.OrderBy(pair => pair.Key)
                                .Select(pair =>
                                    Member(
                                        NameOf(pair.Key),
                                        new JsonObject { ["time"] = TextOf(pair.Value.Time), ["gap"] = NameOf(pair.Value.Gap) }
                                    )
                                )
                        ),
                        ["history"] = region.HistoryEntries,
                        ["splits"] = region.Splits.Count,
                    }),
            ]),
            ["feeds"] = new JsonArray([
                .. store
                    .Feed.GetStatus()
                    .Select(feed => new JsonObject
                    {
                        ["name"] = feed.Name,
                        ["position"] = feed.Position,
                        ["lag"] = feed.Lag,
                    }),
            ]),
        };

    private static KeyValuePair<string, JsonNode?> Member(string name, JsonNode value) => new(name, value);

    private static class WordsOf<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Names = Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));
    }
}
