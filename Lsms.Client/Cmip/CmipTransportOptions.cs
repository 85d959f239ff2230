namespace Lsms.Client;

/// <summary>Where a <see cref="CmipTransport"/> finds the NPAC, and its keys.</summary>
public sealed record CmipTransportOptions
{
    /// <summary>The primary site, as <c>host:port</c>. RFC 1006 uses port 102.</summary>
    public string Primary { get; set; } = "";

    /// <summary>The backup site, if there is one.</summary>
    public string? Backup { get; set; }

    /// <summary>The folder of this LSMS's RSA keys, in files named <c>list-key.pem</c>. The highest list and key signs.</summary>
    public string PrivateKeys { get; set; } = "";

    /// <summary>The folder of the NPAC's public keys, named the same way. Both folders may be changed while running.</summary>
    public string NpacKeys { get; set; } = "";

    /// <summary>What is wrong with the options, if anything.</summary>
    internal string? Fault() =>
        CmipTransport.AddressOf(Primary) is null ? $"{nameof(Primary)} must be host:port."
        : Backup is not null && CmipTransport.AddressOf(Backup) is null ? $"{nameof(Backup)} must be host:port."
        : !Directory.Exists(PrivateKeys) ? $"{nameof(PrivateKeys)} must be a folder, and '{PrivateKeys}' is not."
        : !Directory.Exists(NpacKeys) ? $"{nameof(NpacKeys)} must be a folder, and '{NpacKeys}' is not."
        : null;
}
