namespace Lsms.Store.Disk;

/// <summary>LiteDB's data file. Its <see cref="Flush"/> really syncs, which a plain stream's does not.</summary>
internal sealed class DataStream(IStoreFile file) : PageStream
{
    // A checkpoint that was cut short may leave part of a page. The log still holds that page.
    public override long Length => file.Length / PageBytes * PageBytes;

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = file.Read(buffer.AsSpan(offset, count), Position);
        Position += read;
        return read;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        file.Write(buffer.AsSpan(offset, count), Position);
        Position += count;
    }

    public override void SetLength(long value) => file.SetLength(value);

    public override void Flush() => file.Sync();
}
