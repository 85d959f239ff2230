using System.Globalization;

namespace Lsms;

/// <summary>A location routing number: the address of the switch that serves a ported number.</summary>
public readonly record struct Lrn
{
    /// <summary>Wraps the 10 digits.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is outside the North American numbering plan.</exception>
    public Lrn(long value) => Value = value == 0 ? 0 : Digits.CheckNanp(value, 10, "an LRN");

    /// <summary>The digits as a number.</summary>
    public long Value { get; }

    /// <summary>The pseudo-LRN <c>0000000000</c>, which records a provider but routes nothing.</summary>
    public static Lrn Pseudo => default;

    /// <summary>Whether this is <see cref="Pseudo"/>.</summary>
    public bool IsPseudo => Value == 0;

    /// <summary>Reads the digits, with or without punctuation.</summary>
    /// <exception cref="FormatException">The text is not an LRN.</exception>
    public static Lrn Parse(string text) => TryParse(text, out var value) ? value : throw Digits.NotNanp(text, 10, "an LRN");

    /// <summary>Reads the digits, with or without punctuation.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Lrn value)
    {
        bool valid =
            Digits.TryRead(text, out long digits, out int count) && count == 10 && (digits == 0 || Digits.IsNanp(digits, 10));
        value = valid ? new(digits) : default;
        return valid;
    }

    /// <summary>The 10 digits.</summary>
    public override string ToString() => Value.ToString("D10", CultureInfo.InvariantCulture);
}
