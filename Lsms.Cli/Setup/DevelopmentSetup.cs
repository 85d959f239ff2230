using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Lsms.Client;
using Lsms.Hosting.Xml;

namespace Lsms.Cli.Setup;

/// <summary>Writes the files with which <c>lsms npac</c> and <c>lsms serve</c> find each other on loopback.</summary>
internal static class DevelopmentSetup
{
    public const int Ports = 7;
    private const string Spid = "1234";

    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static void Write(string folder, NpacInterface npacInterface, int firstPort)
    {
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new IOException($"'{folder}' is not empty.");
        }

        var now = TimeProvider.System.GetUtcNow();
        using var keys = new DevelopmentKeys(folder, now);
        keys.WriteCertificate("npac", TlsFiles.NpacType, "0000", Region.Midwest, now.AddYears(1));
        keys.WriteCertificate("lsms", TlsFiles.LsmsType, Spid, Region.Midwest, now.AddYears(1));
        keys.WriteKeyList("npac");
        keys.WriteKeyList("lsms");

        var (isXml, key) = (npacInterface == NpacInterface.Xml, RandomNumberGenerator.GetHexString(32, lowercase: true));
        var link = new
        {
            Region = "midwest",
            Spid,
            Xml = isXml
                ? new
                {
                    Listen = At(3),
                    Primary = $"https://{At(1)}/",
                    Key = key,
                    Certificate = "lsms.pem",
                    CertificateKey = "lsms.key",
                    Authority = "authority.pem",
                }
                : null,
            Cmip = isXml
                ? null
                : new
                {
                    Primary = At(2),
                    PrivateKeys = "lsms-private",
                    NpacKeys = "npac-public",
                },
        };
        var region = new
        {
            Region = "midwest",
            Xml = new
            {
                Listen = At(1),
                Certificate = "npac.pem",
                CertificateKey = "npac.key",
                Authority = "authority.pem",
            },
            Cmip = new { Listen = At(2), PrivateKeys = "npac-private" },
            Lsms = new object[]
            {
                isXml
                    ? new
                    {
                        Spid,
                        Url = $"https://{At(3)}/",
                        Key = key,
                    }
                    : new { Spid, PublicKeys = "lsms-public" },
            },
        };
        var lookups = new
        {
            Http = At(4),
            Enum = At(5),
            Sip = At(6),
        };
        keys.Write(
            "lsms.json",
            JsonSerializer.Serialize(
                new
                {
                    Lsms = new
                    {
                        Store = "store",
                        Regions = new[] { link },
                        Lookups = lookups,
                    },
                },
                Json
            )
        );
        keys.Write(
            "npac.json",
            JsonSerializer.Serialize(
                new
                {
                    Npac = new
                    {
                        Control = At(0),
                        Files = "bdd",
                        Regions = new[] { region },
                    },
                },
                Json
            )
        );

        string At(int offset) => $"127.0.0.1:{firstPort + offset}";
    }
}
