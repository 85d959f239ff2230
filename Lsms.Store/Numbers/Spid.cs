namespace Lsms;

/// <summary>A service provider id: four letters or digits. Leading zeros count; letters are kept in upper case.</summary>
public readonly record struct Spid
{
    internal const int MaxNumber = (36 * 36 * 36 * 36) - 1;

    private const string Alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

    internal Spid(int number) => Number = number;

    /// <summary>The four characters read in base 36.</summary>
    internal int Number { get; }

    /// <summary>Reads a SPID.</summary>
    /// <exception cref="FormatException">The text is not four letters or digits.</exception>
    public static Spid Parse(string text) =>
        TryParse(text, out var value)
            ? value
            : throw new FormatException($"'{text}' is not a SPID: it needs four letters or digits.");

    /// <summary>Reads a SPID.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Spid value)
    {
        value = default;
        if (text.Length != 4)
        {
            return false;
        }

        int number = 0;
        foreach (char c in text)
        {
            if (!char.IsAsciiLetterOrDigit(c))
            {
                return false;
            }

            number = (number * 36) + (c <= '9' ? c - '0' : (c | 0x20) - 'a' + 10);
        }

        value = new(number);
        return true;
    }

    /// <summary>The four characters.</summary>
    public override string ToString() => string.Create(4, Number, static (text, number) =>
        {
            for (int i = 3; i >= 0; i--, number /= 36)
            {
                text[i] = Alphabet[number % 36];
            }
        });
}
