using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Lsms.Store.Bdd;

/// <summary>Reads the values of fields straight from their bytes.</summary>
internal static class FieldText
{
    private static readonly int UnixEpochDay = new DateOnly(1970, 1, 1).DayNumber;

    /// <summary>Reads 1 to 18 digits and nothing else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryDigits(ReadOnlySpan<byte> text, out long value)
    {
        value = 0;
        if (text.Length is 0 or > 18)
        {
            return false;
        }

        for (; text.Length >= 8; text = text[8..])
        {
            // Eight digits at once: check them, then combine neighbours in three steps.
            ulong eight = BinaryPrimitives.ReadUInt64LittleEndian(text) ^ 0x3030_3030_3030_3030;
            if ((((eight + 0x7676_7676_7676_7676) | eight) & 0x8080_8080_8080_8080) != 0)
            {
                return false;
            }

            eight = ((eight * 10) + (eight >> 8)) & 0x00FF_00FF_00FF_00FF;
            eight = ((eight * 100) + (eight >> 16)) & 0x0000_FFFF_0000_FFFF;
            value = (value * 100_000_000) + (uint)((eight * 10_000) + (eight >> 32));
        }

        foreach (byte c in text)
        {
            if ((uint)(c - '0') > 9)
            {
                return false;
            }

            value = (value * 10) + (c - '0');
        }

        return true;
    }

    /// <summary>Reads exactly this many digits, which may be hyphenated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryDigits(ReadOnlySpan<byte> text, int count, out long value) =>
        text.Length == count ? TryDigits(text, out value) : TryHyphenated(text, count, out value);

    public static bool TryId(ReadOnlySpan<byte> text, out int id)
    {
        bool negative = text.StartsWith((byte)'-');
        bool valid = TryDigits(negative ? text[1..] : text, out long value);
        value = negative ? -value : value;
        id = (int)value;
        return valid && id == value;
    }

    public static bool TrySpid(ReadOnlySpan<byte> text, out Spid spid)
    {
        spid = default;
        return text is [var a, var b, var c, var d] && Spid.TryParse([(char)a, (char)b, (char)c, (char)d], out spid);
    }

    /// <summary>Reads <c>yyyyMMddHHmmss</c> as Unix seconds. All zeros means unset, and gives 0.</summary>
    public static bool TryTime(ReadOnlySpan<byte> text, out uint seconds)
    {
        seconds = 0;
        if (text.Length != 14 || !TryDigits(text, out long value))
        {
            return false;
        }

        var (date, time) = ((int)(value / 1_000_000), (int)(value % 1_000_000));
        var (year, month, day) = (date / 10_000, date / 100 % 100, date % 100);
        var (hour, minute, second) = (time / 10_000, time / 100 % 100, time % 100);
        if (
            year is < 1970 or > 2105
            || month is < 1 or > 12
            || day < 1
            || (day > 28 && day > DateTime.DaysInMonth(year, month))
            || hour > 23
            || minute > 59
            || second > 59
        )
        {
            return value == 0;
        }

        seconds = (uint)(
            ((new DateOnly(year, month, day).DayNumber - UnixEpochDay) * 86_400L) + (hour * 3600) + (minute * 60) + second
        );
        return true;
    }

    /// <summary>Reads a time with an optional fraction as Unix milliseconds.</summary>
    public static bool TryPreciseTime(ReadOnlySpan<byte> text, out long milliseconds)
    {
        long fraction = 0;
        bool valid =
            TryTime(text[..Math.Min(14, text.Length)], out uint seconds)
            && (text.Length == 14 || (text.Length <= 18 && text[14] == '.' && TryDigits(text[15..], out fraction)));
        milliseconds =
            (seconds * 1000L)
            + (
                fraction
                * text.Length switch
                {
                    16 => 100,
                    17 => 10,
                    _ => 1,
                }
            );
        return valid;
    }

    /// <summary>Whether a spreadsheet rewrote the value like <c>3.12556E+09</c>.</summary>
    public static bool IsScientific(ReadOnlySpan<byte> text) =>
        text is [>= (byte)'1' and <= (byte)'9', .. var middle, (byte)'E' or (byte)'e', (byte)'+', _, _]
        && (middle.IsEmpty || (middle[0] is (byte)'.' or (byte)',' && TryDigits(middle[1..], out _)));

    private static bool TryHyphenated(ReadOnlySpan<byte> text, int count, out long value)
    {
        value = 0;
        foreach (byte c in text)
        {
            if (c != '-' && ((uint)(c - '0') > 9 || --count < 0))
            {
                return false;
            }

            value = c == '-' ? value : (value * 10) + (c - '0');
        }

        return count == 0 && text[0] != '-';
    }
}
