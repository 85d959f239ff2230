using System.Globalization;

namespace Lsms;

/// <summary>An area code and exchange: ten thousand numbers.</summary>
public readonly record struct NpaNxx
{
    /// <summary>Wraps the 6 digits.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is outside the North American numbering plan.</exception>
    public NpaNxx(int value) => Value = (int)Digits.CheckNanp(value, 6, "an NPA-NXX");

    /// <summary>The digits as a number.</summary>
    public int Value { get; }

    /// <summary>The area code.</summary>
    public int Npa => Value / 1000;

    /// <summary>Reads the digits, with or without punctuation.</summary>
    /// <exception cref="FormatException">The text is not an NPA-NXX.</exception>
    public static NpaNxx Parse(string text) =>
        TryParse(text, out var value) ? value : throw Digits.NotNanp(text, 6, "an NPA-NXX");

    /// <summary>Reads the digits, with or without punctuation.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out NpaNxx value)
    {
        bool valid = Digits.TryReadNanp(text, 6, out long digits);
        value = valid ? new((int)digits) : default;
        return valid;
    }

    /// <summary>The 6 digits.</summary>
    public override string ToString() => Value.ToString("D6", CultureInfo.InvariantCulture);
}
