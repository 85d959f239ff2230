namespace Lsms.Store.Disk;

/// <summary>What LiteDB needs of its two streams. Disposing one leaves the file open, so the engine can be reopened.</summary>
internal abstract class PageStream : Stream
{
    public const int PageBytes = 8192;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Position { get; set; }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position =
            offset
            + origin switch
            {
                SeekOrigin.Begin => 0,
                SeekOrigin.Current => Position,
                _ => Length,
            };
}
