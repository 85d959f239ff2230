using System.Globalization;
using System.Security.Cryptography;

namespace Lsms.Client.Cmip;

/// <summary>
/// A system's RSA keys, as files named <c>list-key.pem</c>. The highest list and key signs; any verifies. The folder is
/// read again when a file in it has changed, so keys can be added and withdrawn while running.
/// </summary>
internal sealed class KeyFolder(string path)
{
    private readonly Lock _lock = new();
    private Dictionary<KeyId, (DateTime Written, RSA Key)> _keys = [];

    public (KeyId Id, byte[] Signature) Sign(byte[] data)
    {
        lock (_lock)
        {
            var (id, (_, key)) =
                Refresh().Count > 0
                    ? _keys.MaxBy(pair => (pair.Key.List, pair.Key.Key))
                    : throw new IOException($"There is no key such as 1-1.pem in '{path}'.");
            try
            {
                return (id, key.SignData(data, HashAlgorithmName.MD5, RSASignaturePadding.Pkcs1));
            }
            catch (CryptographicException e)
            {
                throw new IOException($"Cannot sign with {id.List}-{id.Key}.pem in '{path}'. It must be a private RSA key.", e);
            }
        }
    }

    public bool Verify(KeyId id, byte[] data, byte[] signature)
    {
        lock (_lock)
        {
            return Refresh().TryGetValue(id, out var known)
                && known.Key.VerifyData(data, signature, HashAlgorithmName.MD5, RSASignaturePadding.Pkcs1);
        }
    }

    private static RSA? TryRead(FileInfo file)
    {
        var key = RSA.Create();
        try
        {
            key.ImportFromPem(File.ReadAllText(file.FullName));
            return key;
        }
        catch (Exception e) when (e is ArgumentException or CryptographicException or IOException)
        {
            // It may be half written. It is tried again with the next message.
            key.Dispose();
            return null;
        }
    }

    private Dictionary<KeyId, (DateTime Written, RSA Key)> Refresh()
    {
        var keys = new Dictionary<KeyId, (DateTime Written, RSA Key)>();
        foreach (var file in Directory.Exists(path) ? new DirectoryInfo(path).GetFiles("*-*.pem") : [])
        {
            if (
                file.Name[..^4].Split('-') is [var first, var second]
                && int.TryParse(first, CultureInfo.InvariantCulture, out int list)
                && int.TryParse(second, CultureInfo.InvariantCulture, out int number)
                && (
                    _keys.TryGetValue(new(list, number), out var known) && known.Written == file.LastWriteTimeUtc
                        ? known.Key
                        : TryRead(file)
                )
                    is { } key
            )
            {
                keys[new(list, number)] = (file.LastWriteTimeUtc, key);
            }
        }

        return _keys = keys;
    }
}
