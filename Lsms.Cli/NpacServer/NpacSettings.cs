using Lsms.Hosting;
using Lsms.Npac;

namespace Lsms.Cli.NpacServer;

/// <summary>The <c>Npac</c> section of the file that <c>lsms npac</c> reads.</summary>
internal sealed class NpacSettings
{
    /// <summary>The loopback address of the control API.</summary>
    public string Control { get; set; } = "";

    /// <summary>The folder under which BDD files are written.</summary>
    public string Files { get; set; } = "bdd";

    public List<RegionSettings> Regions { get; } = [];

    public sealed class RegionSettings
    {
        public string Region { get; set; } = "";

        public TlsOptions? Xml { get; set; }

        public CmipSettings? Cmip { get; set; }

        public List<LsmsSettings> Lsms { get; } = [];
    }

    public sealed class CmipSettings
    {
        public string Listen { get; set; } = "";

        public string PrivateKeys { get; set; } = "";
    }

    /// <summary>One LSMS: with <see cref="Url"/> and <see cref="Key"/> on XML, or with <see cref="PublicKeys"/> on CMIP.</summary>
    public sealed class LsmsSettings
    {
        public string Spid { get; set; } = "";

        public string? Url { get; set; }

        public string? Key { get; set; }

        public string? PublicKeys { get; set; }

        public LsmsProfile Profile { get; set; } = new();
    }
}
