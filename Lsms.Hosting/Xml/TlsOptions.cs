namespace Lsms.Hosting;

/// <summary>Where one end of the XML interface listens, and its TLS files, all PEM. The files may be replaced while running.</summary>
public record TlsOptions
{
    /// <summary>The address for the peer's POSTs, such as <c>127.0.0.1:9443</c>. A port alone means loopback.</summary>
    public string Listen { get; set; } = "";

    /// <summary>This end's certificate, for both serving and calling. Its subject gives the SPID (CN), system type (OU) and region (L).</summary>
    public string Certificate { get; set; } = "";

    /// <summary>The certificate's private key.</summary>
    public string CertificateKey { get; set; } = "";

    /// <summary>The authorities that a peer's certificate must come from. No others are trusted.</summary>
    public string Authority { get; set; } = "";

    /// <summary>What is wrong with the options, if anything.</summary>
    internal virtual string? Fault() =>
        Addresses.Fault(Listen)
        ?? new[] { Certificate, CertificateKey, Authority }
            .Where(path => !File.Exists(path))
            .Select(path => $"The TLS file '{path}' does not exist.")
            .FirstOrDefault();

    internal static string? UrlFault(string? url) =>
        url is null || (Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri.Scheme == Uri.UriSchemeHttps)
            ? null
            : $"'{url}' is not an https URL.";
}
