using System.Globalization;

namespace Lsms;

/// <summary>A ten-digit North American telephone number (TN).</summary>
public readonly record struct PhoneNumber
{
    /// <summary>Wraps the 10 digits.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is outside the North American numbering plan.</exception>
    public PhoneNumber(long value) => Value = Digits.CheckNanp(value, 10, "a phone number");

    /// <summary>The digits as a number.</summary>
    public long Value { get; }

    /// <summary>The code that the number belongs to.</summary>
    public NpaNxx NpaNxx => new((int)(Value / 10_000));

    /// <summary>The thousand numbers that it belongs to.</summary>
    public NpaNxxX NpaNxxX => new((int)(Value / 1000));

    /// <summary>Reads the digits, with or without punctuation and a leading 1 or +1.</summary>
    /// <exception cref="FormatException">The text is not a phone number.</exception>
    public static PhoneNumber Parse(string text) =>
        TryParse(text, out var value) ? value : throw Digits.NotNanp(text, 10, "a phone number");

    /// <summary>Reads the digits, with or without punctuation and a leading 1 or +1.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out PhoneNumber value)
    {
        text = text.Trim();
        bool plus = text.StartsWith('+');
        bool valid = Digits.TryRead(plus ? text[1..] : text, out long digits, out int count);
        bool countryCode = count == 11 && digits / 10_000_000_000 == 1;
        digits %= 10_000_000_000;
        valid = valid && (countryCode || (count == 10 && !plus)) && Digits.IsNanp(digits, 10);
        value = valid ? new(digits) : default;
        return valid;
    }

    /// <summary>The 10 digits.</summary>
    public override string ToString() => Value.ToString("D10", CultureInfo.InvariantCulture);
}
