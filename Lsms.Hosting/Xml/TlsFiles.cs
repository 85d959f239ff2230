using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Lsms.Client.Xml;

namespace Lsms.Hosting.Xml;

/// <summary>One end's certificate and authorities, read again whenever their files change, and the checks on a peer's certificate.</summary>
internal sealed class TlsFiles
{
    public const string NpacType = "NPAC",
        LsmsType = "LSMS";

    private readonly TlsOptions _options;
    private readonly Region _region;
    private readonly TimeProvider _clock;
    private readonly ILogger _logger;
    private volatile Loaded _loaded;

    public TlsFiles(TlsOptions options, Region region, TimeProvider clock, ILogger logger)
    {
        (_options, _region, _clock, _logger) = (options, region, clock, logger);
        _loaded = Load(Written());
    }

    public X509Certificate2 Certificate => Current().Certificate;

    /// <summary>Why a certificate is not good for a system of this region, or null if it is.</summary>
    public string? Fault(
        X509Certificate2? certificate,
        string systemType,
        Spid? spid,
        X509Certificate2Collection? intermediates = null,
        bool checksChain = true
    )
    {
        var now = _clock.GetUtcNow().UtcDateTime;
        return certificate is null ? "It has no certificate."
            : now < certificate.NotBefore.ToUniversalTime() || now > certificate.NotAfter.ToUniversalTime()
                ? "Its certificate has expired, or is not yet valid."
            : checksChain && !IsTrusted(certificate, intermediates, now) ? "Its certificate is not from the configured authority."
            : (Part(certificate, "2.5.4.11"), Part(certificate, "2.5.4.7")) != (systemType, XmlNames.Regions[(int)_region])
                ? "Its certificate is for another region or type of system."
            : spid is not null && Part(certificate, "2.5.4.3") != $"{spid}" ? "Its certificate is for another SPID."
            : null;
    }

    private static string? Part(X509Certificate2 certificate, string oid) =>
        certificate
            .SubjectName.EnumerateRelativeDistinguishedNames()
            .FirstOrDefault(name => !name.HasMultipleElements && name.GetSingleElementType().Value == oid)
            ?.GetSingleElementValue();

    private bool IsTrusted(X509Certificate2 certificate, X509Certificate2Collection? intermediates, DateTime now)
    {
        // Nothing is fetched: a certificate must not be able to make this end call anywhere.
        using var chain = new X509Chain();
        chain.ChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
            VerificationTime = now,
            VerificationTimeIgnored = false,
        };
        chain.ChainPolicy.CustomTrustStore.AddRange(Current().Authorities);
        chain.ChainPolicy.ExtraStore.AddRange(intermediates ?? []);
        return chain.Build(certificate);
    }

    private (DateTime, DateTime, DateTime) Written() =>
        (
            File.GetLastWriteTimeUtc(_options.Certificate),
            File.GetLastWriteTimeUtc(_options.CertificateKey),
            File.GetLastWriteTimeUtc(_options.Authority)
        );

    private Loaded Current()
    {
        if (Written() is var written && written != _loaded.Written)
        {
            try
            {
                _loaded = Load(written);
            }
            catch (IOException e)
            {
                // The certificate and its key are seldom replaced in the same instant.
                _logger.CertificateUnreadable(_region, e.Message);
                _loaded = _loaded with { Written = written };
            }
        }

        return _loaded;
    }

    private Loaded Load((DateTime, DateTime, DateTime) written)
    {
        try
        {
            // Windows cannot use a key for TLS that was only ever in memory.
            using var pem = X509Certificate2.CreateFromPemFile(_options.Certificate, _options.CertificateKey);
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(_options.Authority);
            if (authorities.Count == 0)
            {
                throw new IOException($"'{_options.Authority}' holds no certificate.");
            }

            return new(
                written,
                OperatingSystem.IsWindows()
                    ? X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null)
                    : new(pem),
                authorities
            );
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot use '{_options.Certificate}' with '{_options.CertificateKey}': {e.Message}", e);
        }
    }

    private sealed record Loaded(
        (DateTime, DateTime, DateTime) Written,
        X509Certificate2 Certificate,
        X509Certificate2Collection Authorities
    );
}
