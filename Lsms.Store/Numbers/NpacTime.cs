using System.Globalization;

namespace Lsms;

/// <summary>The NPAC's times: UTC, in whole seconds on records and in milliseconds on changes.</summary>
internal static class NpacTime
{
    private const string Format = "yyyyMMddHHmmss";
    private const string Unset = "00000000000000";

    public static DateTimeOffset WholeSeconds(DateTimeOffset time) =>
        time.ToUnixTimeSeconds() is >= 0 and <= uint.MaxValue
            ? DateTimeOffset.FromUnixTimeSeconds(time.ToUnixTimeSeconds())
            : throw new ArgumentOutOfRangeException(nameof(time), time, "A time must lie in the years 1970 to 2105.");

    public static uint Seconds(DateTimeOffset time) => (uint)WholeSeconds(time).ToUnixTimeSeconds();

    public static string ToText(DateTimeOffset time) =>
        time == DateTimeOffset.UnixEpoch ? Unset : time.UtcDateTime.ToString(Format, CultureInfo.InvariantCulture);

    public static DateTimeOffset Parse(string text) =>
        text == Unset
            ? DateTimeOffset.UnixEpoch
            : WholeSeconds(DateTimeOffset.ParseExact(text, Format, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal));
}
