using System.Globalization;

namespace Lsms;

/// <summary>An SS7 destination point code (DPC).</summary>
public readonly record struct PointCode(byte Network, byte Cluster, byte Member)
{
    /// <summary>Reads nine digits, such as <c>001002003</c> or <c>001-002-003</c>.</summary>
    /// <exception cref="FormatException">The text is not a point code.</exception>
    public static PointCode Parse(string text) =>
        TryParse(text, out var value)
            ? value
            : throw new FormatException($"'{text}' is not a point code: it needs three 3-digit parts, each at most 255.");

    /// <summary>Reads nine digits, such as <c>001002003</c> or <c>001-002-003</c>.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out PointCode value)
    {
        value = default;
        return Digits.TryRead(text, out long digits, out int count) && count == 9 && TryCreate((uint)digits, out value);
    }

    /// <summary>The nine digits.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Network:D3}{Cluster:D3}{Member:D3}");

    internal static bool TryCreate(uint digits, out PointCode value)
    {
        var (network, cluster, member) = (digits / 1_000_000, digits / 1000 % 1000, digits % 1000);
        value = new((byte)network, (byte)cluster, (byte)member);
        return (network | cluster | member) <= 255;
    }
}
