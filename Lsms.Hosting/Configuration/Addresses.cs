using System.Net;

namespace Lsms.Hosting;

/// <summary>Reads the addresses that servers listen on.</summary>
internal static class Addresses
{
    /// <summary>Reads <c>address:port</c>. A port alone, or with <c>localhost</c>, means loopback.</summary>
    public static IPEndPoint Parse(string text) => TryParse(text) ?? throw new FormatException(Fault(text));

    public static string? Fault(string text) =>
        TryParse(text) is null ? $"'{text}' is not an address and port such as 127.0.0.1:8080." : null;

    private static IPEndPoint? TryParse(string text)
    {
        int colon = text.LastIndexOf(':');
        string host = text[..Math.Max(0, colon)];
        var address =
            host is "" or "localhost" ? IPAddress.Loopback
            : (host.Count(c => c == '.') == 3 || host is ['[', .., ']']) && IPAddress.TryParse(host, out var given) ? given
            : null;
        return
            address is not null
            && ushort.TryParse(text.AsSpan(colon + 1), System.Globalization.NumberStyles.None, null, out ushort port)
            ? new(address, port)
            : null;
    }
}
