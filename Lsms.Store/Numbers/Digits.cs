namespace Lsms;

/// <summary>Reads numbers as people type them.</summary>
internal static class Digits
{
    /// <summary>Collects ASCII digits, passing over the punctuation used in phone numbers.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, out long value, out int count)
    {
        value = 0;
        count = 0;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c) && count < 18)
            {
                value = (value * 10) + (c - '0');
                count++;
            }
            else if (c is not ('-' or '.' or '(' or ')' or (>= '\u2010' and <= '\u2013')) && !char.IsWhiteSpace(c))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Reads exactly <paramref name="length"/> digits that begin with a valid NPA-NXX.</summary>
    public static bool TryReadNanp(ReadOnlySpan<char> text, int length, out long value) =>
        TryRead(text, out value, out int count) && count == length && IsNanp(value, length);

    /// <summary>Whether a number of 6, 7 or 10 digits has an NPA and an NXX that both start with 2 to 9.</summary>
    public static bool IsNanp(long value, int length)
    {
        long code = length switch
        {
            6 => value,
            7 => value / 10,
            _ => value / 10_000,
        };
        return code is >= 200_200 and <= 999_999 && code % 1000 >= 200;
    }

    public static long CheckNanp(long value, int length, string what) =>
        IsNanp(value, length)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, $"Not {what}: {Rule(length)}.");

    public static FormatException NotNanp(string text, int length, string what) =>
        new($"'{text}' is not {what}: {Rule(length)}.");

    private static string Rule(int length) => $"it needs {length} digits, of which the first and fourth are 2 to 9";
}
