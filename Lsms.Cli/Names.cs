namespace Lsms.Cli;

/// <summary>Reads the words that the command line uses for regions and kinds.</summary>
internal static class Names
{
    public static T Parse<T>(string text, string what, Func<T, string> nameOf)
        where T : struct, Enum => Enum.GetValues<T>().Where(value => nameOf(value).Equals(text, StringComparison.OrdinalIgnoreCase)).ToArray() is [var found]
        ? found
        : throw new FormatException($"'{text}' is not a {what}. Use one of {string.Join(", ", Enum.GetValues<T>().Select(nameOf))}.");
}
