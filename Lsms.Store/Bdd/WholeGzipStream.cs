using System.IO.Compression;

namespace Lsms.Store.Bdd;

/// <summary>
/// Unzips, and fails if the input was cut short, where <see cref="GZipStream"/> would just end. It appends one more gzip
/// member to the input: that member's text comes out last only if all before it was whole.
/// </summary>
internal sealed class WholeGzipStream(Stream zipped) : ReadOnlyStream
{
    private static readonly byte[] Marker = "\0end of gzip input\0"u8.ToArray();

    private readonly GZipStream _unzipped = new(new Followed(zipped, Zip(Marker)), CompressionMode.Decompress);
    private readonly byte[] _buffer = new byte[128 << 10];
    private Memory<byte> _unread;

    public override int Read(Span<byte> buffer)
    {
        // The last bytes are held back, as they may be the marker.
        while (_unread.Length <= Marker.Length)
        {
            _unread.CopyTo(_buffer);
            int read = Unzip(_buffer.AsSpan(_unread.Length));
            _unread = _buffer.AsMemory(0, _unread.Length + read);
            if (read == 0)
            {
                return _unread.Span.SequenceEqual(Marker) ? 0 : throw Broken(null);
            }
        }

        int count = Math.Min(buffer.Length, _unread.Length - Marker.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _unzipped.Dispose();
        zipped.Dispose();
        base.Dispose(disposing);
    }

    private static InvalidDataException Broken(Exception? cause) => new("its gzip data is damaged or cut short", cause);

    private static MemoryStream Zip(byte[] bytes)
    {
        var member = new MemoryStream();
        using (var zip = new GZipStream(member, CompressionMode.Compress, leaveOpen: true))
        {
            zip.Write(bytes);
        }

        member.Position = 0;
        return member;
    }

    private int Unzip(Span<byte> buffer)
    {
        try
        {
            return _unzipped.Read(buffer);
        }
        catch (InvalidDataException e)
        {
            throw Broken(e);
        }
    }

    private sealed class Followed(Stream first, Stream second) : ReadOnlyStream
    {
        public override int Read(Span<byte> buffer) => first.Read(buffer) is > 0 and var read ? read : second.Read(buffer);
    }
}
