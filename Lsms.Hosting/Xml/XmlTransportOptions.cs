namespace Lsms.Hosting;

/// <summary>An LSMS's end of the XML interface.</summary>
public sealed record XmlTransportOptions : TlsOptions
{
    /// <summary>The primary site's https URL.</summary>
    public string Primary { get; set; } = "";

    /// <summary>The backup site's https URL, if there is one.</summary>
    public string? Backup { get; set; }

    /// <summary>The key that the NPAC gave this provider, which every header carries. It is never logged.</summary>
    public string Key { get; set; } = "";

    /// <summary>The addresses, without the key.</summary>
    public override string ToString() => $"{Listen} to {Primary}";

    internal override string? Fault() =>
        base.Fault() ?? UrlFault(Primary) ?? UrlFault(Backup) ?? (Key.Length == 0 ? "A Key is needed." : null);
}
