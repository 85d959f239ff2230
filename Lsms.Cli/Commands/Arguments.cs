using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Lsms.Cli.Commands;

/// <summary>The options that several commands share.</summary>
internal static class Arguments
{
    public static Option<string> Db() => Folder("--db", "The store's folder.");

    public static Option<string> Folder(string name, string description) =>
        Required(name, "DIR", description, text => text.Length > 0 ? text : throw new FormatException("A folder is needed."));

    public static Option<Region> Region() =>
        Required("--region", "R", $"One of {string.Join(", ", Enum.GetValues<Region>().Select(NameOf))}.", text =>
            Parse<Region>(text, "region", NameOf)
        );

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<T> Required<T>(string name, string helpName, string description, Func<string, T> parse)
    {
        var option = Optional(name, helpName, description, parse);
        option.Required = true;
        return option;
    }

    /// <summary>An option with one value, whose <see cref="FormatException"/> is wrong usage.</summary>
    public static Option<T> Optional<T>(string name, string helpName, string description, Func<string, T> parse) =>
        new(name)
        {
            HelpName = helpName,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                try
                {
                    return parse(result.Tokens[0].Value);
                }
                catch (FormatException e)
                {
                    result.AddError($"{name}: {e.Message}");
                    return default;
                }
            },
        };

    /// <summary>One or more values, none of which may look like an option.</summary>
    public static Argument<string[]> Many(string name, string description) =>
        new(name)
        {
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            Validators = { RefuseOptions },
        };

    /// <summary>Reads ISO 8601, which is UTC unless it has an offset, or the NPAC's own form.</summary>
    public static DateTimeOffset ParseTime(string text) =>
        DateTimeOffset.TryParseExact(
            text,
            [
                "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
                "yyyy-MM-dd'T'HH:mmK",
                "yyyy-MM-dd HH:mm:ssK",
                "yyyy-MM-dd HH:mmK",
                "yyyy-MM-dd",
                "yyyyMMddHHmmss",
            ],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
            out var time
        ) && time.Year is >= 1970 and <= 2105
            ? time
            : throw new FormatException($"'{text}' is not a time such as 2026-06-01T12:00:00Z or 20260601120000.");

    private static void RefuseOptions(ArgumentResult result)
    {
        if (result.Tokens.FirstOrDefault(token => token.Value is ['-', '-' or (>= 'a' and <= 'z'), ..]) is { } option)
        {
            result.AddError($"Unrecognized option '{option.Value}'.");
        }
    }
}
