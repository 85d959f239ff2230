using Lsms.Cli.Setup;
using Lsms.Hosting;

namespace Lsms.Tests.Wires;

/// <summary>Certificates and key lists that are good on the fake clock, in a folder of their own.</summary>
internal sealed class TestKeys : IDisposable
{
    private readonly TempFolder _folder = new();

    public TestKeys()
    {
        Maker = new(_folder.Path, Start);
        Maker.WriteCertificate("npac", "NPAC", "0000", Region.Midwest, Start.AddYears(9));
        Maker.WriteCertificate("lsms", "LSMS", "1234", Region.Midwest, Start.AddYears(9));
        Maker.WriteKeyList("npac", bits: 1024);
        Maker.WriteKeyList("lsms", bits: 1024);
    }

    /// <summary>For tests that change nothing in it.</summary>
    public static TestKeys Shared { get; } = RemovedAtExit(new());

    public DevelopmentKeys Maker { get; }

    public string this[string name] => _folder[name];

    public XmlTransportOptions Tls(string name) =>
        new()
        {
            Listen = "127.0.0.1:0",
            Certificate = this[$"{name}.pem"],
            CertificateKey = this[$"{name}.key"],
            Authority = this["authority.pem"],
        };

    public void Dispose()
    {
        Maker.Dispose();
        _folder.Dispose();
    }

    private static TestKeys RemovedAtExit(TestKeys keys)
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => keys.Dispose();
        return keys;
    }
}
