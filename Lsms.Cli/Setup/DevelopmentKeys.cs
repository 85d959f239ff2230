using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Lsms.Client.Xml;

namespace Lsms.Cli.Setup;

/// <summary>Makes certificates and key lists for tests. The authority's own key is never written down.</summary>
internal sealed class DevelopmentKeys : IDisposable
{
    private readonly string _folder;
    private readonly X509Certificate2 _authority;

    public DevelopmentKeys(string folder, DateTimeOffset now)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Lsms development authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        (_folder, _authority) = (folder, request.CreateSelfSigned(now.AddYears(-1), now.AddYears(10)));
        Write("authority.pem", _authority.ExportCertificatePem());
    }

    /// <summary>Writes NAME.pem and NAME.key, good for loopback.</summary>
    public void WriteCertificate(string name, string systemType, string spid, Region region, DateTimeOffset expires)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(
            $"CN={spid}, OU={systemType}, L={XmlNames.Regions[(int)region]}",
            key,
            HashAlgorithmName.SHA256
        );
        var hosts = new SubjectAlternativeNameBuilder();
        hosts.AddDnsName("localhost");
        hosts.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(hosts.Build());
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(_authority, true, false));
        using var certificate = request.Create(_authority, _authority.NotBefore, expires, RandomNumberGenerator.GetBytes(12));
        Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
        Write($"{name}.pem", certificate.ExportCertificatePem());
    }

    /// <summary>Writes one key of list 1 to the folders NAME-private and NAME-public.</summary>
    public void WriteKeyList(string name, int number = 1, int bits = 2048)
    {
        using var key = RSA.Create(bits);
        Write($"{name}-public/1-{number}.pem", key.ExportSubjectPublicKeyInfoPem());
        Write($"{name}-private/1-{number}.pem", key.ExportPkcs8PrivateKeyPem());
    }

    /// <summary>Writes a file that only its owner can read.</summary>
    public void Write(string name, string text)
    {
        string path = Path.Combine(_folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new FileStream(path, options);
        file.Write(Encoding.UTF8.GetBytes(text + "\n"));
    }

    public void Dispose() => _authority.Dispose();
}
