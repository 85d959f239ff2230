using System.Globalization;

namespace Lsms;

/// <summary>A thousand numbers that can be pooled.</summary>
public readonly record struct NpaNxxX
{
    /// <summary>Wraps the 7 digits.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is outside the North American numbering plan.</exception>
    public NpaNxxX(int value) => Value = (int)Digits.CheckNanp(value, 7, "an NPA-NXX-X");

    /// <summary>The digits as a number.</summary>
    public int Value { get; }

    /// <summary>The code that the thousand numbers belong to.</summary>
    public NpaNxx NpaNxx => new(Value / 10);

    /// <summary>Reads the digits, with or without punctuation.</summary>
    /// <exception cref="FormatException">The text is not an NPA-NXX-X.</exception>
    public static NpaNxxX Parse(string text) =>
        TryParse(text, out var value) ? value : throw Digits.NotNanp(text, 7, "an NPA-NXX-X");

    /// <summary>Reads the digits, with or without punctuation.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out NpaNxxX value)
    {
        bool valid = Digits.TryReadNanp(text, 7, out long digits);
        value = valid ? new((int)digits) : default;
        return valid;
    }

    /// <summary>The 7 digits.</summary>
    public override string ToString() => Value.ToString("D7", CultureInfo.InvariantCulture);
}
