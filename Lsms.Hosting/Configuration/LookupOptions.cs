namespace Lsms.Hosting;

/// <summary>The servers that answer switches. Each is off until it is given an address, such as <c>127.0.0.1:8080</c>.</summary>
public sealed class LookupOptions
{
    /// <summary>The address for HTTP: lookups, status, health and the status page.</summary>
    public string? Http { get; set; }

    /// <summary>The address for ENUM, over UDP and TCP.</summary>
    public string? Enum { get; set; }

    /// <summary>The address for SIP redirects, over UDP and TCP.</summary>
    public string? Sip { get; set; }

    /// <summary>The addresses and networks, such as <c>192.0.2.0/24</c>, that are answered besides loopback.</summary>
    public IList<string> Allow { get; } = [];

    /// <summary>If set, HTTP requests for data need it in an <c>X-Api-Key</c> header.</summary>
    public string? ApiKey { get; set; }

    /// <summary>The only domain that ENUM answers for. The default is <c>e164.arpa</c>.</summary>
    public string EnumSuffix { get; set; } = "e164.arpa";

    /// <summary>How long resolvers may keep an ENUM answer. The default is 0, so that a port is seen at once.</summary>
    public int EnumTtlSeconds { get; set; }

    /// <summary>How numbers are written in ENUM and SIP answers.</summary>
    public NumberForm NumberForm { get; set; }

    /// <summary>What is answered for a number that has no routing number.</summary>
    public NotPortedForm NotPortedForm { get; set; }
}
