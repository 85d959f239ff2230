using System.Net;

namespace Lsms.Hosting.Lookups;

/// <summary>Who is answered. Porting data is confidential, so that is loopback and no one else unless listed.</summary>
internal sealed class AllowList(IEnumerable<string> entries)
{
    private readonly IPNetwork[] _networks = [.. entries.Select(entry => Read(entry) ?? throw new FormatException(Fault(entry)))];

    public static string? Fault(string entry) =>
        Read(entry) is null ? $"'{entry}' is not an address, or a network such as 192.0.2.0/24." : null;

    public bool Allows(IPAddress? address)
    {
        address = address is { IsIPv4MappedToIPv6: true } ? address.MapToIPv4() : address;
        return address is not null
            && (IPAddress.IsLoopback(address) || Array.Exists(_networks, network => network.Contains(address)));
    }

    private static IPNetwork? Read(string entry) =>
        IPNetwork.TryParse(entry, out var network) ? network
        : (entry.Count(c => c == '.') == 3 || entry.Contains(':', StringComparison.Ordinal))
        && IPAddress.TryParse(entry, out var one)
            ? new(one, one.GetAddressBytes().Length * 8)
        : null;
}
