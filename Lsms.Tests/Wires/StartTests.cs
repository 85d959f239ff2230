using Lsms.Hosting;
using Microsoft.Extensions.Time.Testing;

namespace Lsms.Tests.Wires;

/// <summary>Keys that cannot work are refused at the start, rather than showing later as a lost link.</summary>
public sealed class StartTests
{
    private static readonly TestKeys Keys = TestKeys.Shared;

    private static readonly LsmsClientOptions Client = new()
    {
        Spid = "1234",
        Region = Region.Midwest,
        TimeProvider = new FakeTimeProvider(Start),
    };

    [Fact]
    public void Public_keys_in_place_of_private_ones_are_refused()
    {
        var options = new CmipTransportOptions
        {
            Primary = "127.0.0.1:1",
            PrivateKeys = Keys["lsms-public"],
            NpacKeys = Keys["npac-public"],
        };
        Assert.Contains("private RSA key", Assert.Throws<IOException>(() => new CmipTransport(options, Client)).Message);
    }

    [Theory]
    [InlineData("lsms", "lsms.key", "1234", "holds no certificate")]
    [InlineData("npac", "authority.pem", "1234", "type of system")]
    [InlineData("lsms", "authority.pem", "5678", "another SPID")]
    public void Tls_files_that_cannot_work_are_refused(string certificate, string authority, string spid, string reason)
    {
        var options = Keys.Tls(certificate) with { Authority = Keys[authority], Primary = "https://127.0.0.1:1/", Key = "key" };
        Assert.Contains(reason, Assert.Throws<IOException>(() => new XmlTransport(options, Client with { Spid = spid })).Message);
    }
}
