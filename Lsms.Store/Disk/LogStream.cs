using System.Buffers.Binary;
using System.IO.Hashing;

namespace Lsms.Store.Disk;

/// <summary>
/// LiteDB's log, with a checksum on every page. LiteDB sees only the unbroken run of good pages at the start, so after
/// power loss it never meets a confirming page whose transaction is incomplete, and one sync per commit is enough.
/// </summary>
/// <remarks>
/// A frame is a page, the number of frames synced before it was written, and a checksum. The same trailer alone seals the
/// file after each sync. A bad frame that a later trailer counts as synced is damage; any other is an unfinished commit.
/// </remarks>
internal sealed class LogStream : PageStream
{
    private const int TrailerBytes = 16;
    private const int FrameBytes = PageBytes + TrailerBytes;
    private const int MaxPendingFrames = 128;

    private readonly IStoreFile _file;
    private readonly byte[] _frame = new byte[FrameBytes];
    private byte[] _pending = new byte[4 * FrameBytes];
    private long _frames;
    private long _writtenFrames;
    private long _syncedFrames;
    private bool _mustTrim = true;

    public LogStream(IStoreFile file)
    {
        _file = file;
        _frames = _writtenFrames = _syncedFrames = CountGoodFrames();
    }

    public override long Length => _frames * PageBytes;

    public long FileBytes => _syncedFrames * FrameBytes;

    public override int Read(byte[] buffer, int offset, int count)
    {
        long index = Position / PageBytes;
        if (index >= _writtenFrames)
        {
            WritePending();
        }

        if (!TryReadFrame(index))
        {
            throw StoreException.Damaged("a page of its log fails its checksum");
        }

        _frame.AsSpan(0, PageBytes).CopyTo(buffer.AsSpan(offset, count));
        Position += PageBytes;
        return PageBytes;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        if (Position != Length || count != PageBytes)
        {
            throw new InvalidOperationException("The log takes whole pages at its end only.");
        }

        int start = (int)(_frames - _writtenFrames) * FrameBytes;
        if (start == _pending.Length)
        {
            Array.Resize(ref _pending, 2 * start);
        }

        var frame = _pending.AsSpan(start, FrameBytes);
        buffer.AsSpan(offset, count).CopyTo(frame);
        WriteTrailer(frame, _frames++);
        Position += count;
        if (_frames - _writtenFrames == MaxPendingFrames)
        {
            WritePending();
        }
    }

    /// <summary>Makes every page written so far durable.</summary>
    public override void Flush()
    {
        WritePending();
        _file.Sync();
        _syncedFrames = _frames;
        Span<byte> seal = stackalloc byte[TrailerBytes];
        WriteTrailer(seal, _frames);
        try
        {
            _file.Write(seal, _frames * FrameBytes);
        }
        catch (IOException)
        {
            // The commit is durable. The seal only helps to tell damage from power loss.
        }
    }

    public override void SetLength(long value)
    {
        // Otherwise the last seal could reach the disk after the cut, and vouch for frames that are gone.
        _file.Sync();
        _syncedFrames = value / PageBytes;
        DiscardUnsynced();
        Trim();
    }

    /// <summary>Forgets the pages of a commit that failed.</summary>
    public void DiscardUnsynced()
    {
        _frames = _writtenFrames = _syncedFrames;
        _mustTrim = true;
    }

    /// <summary>Durably cuts off what follows the good frames, so that no old frame can follow a new one.</summary>
    public void Trim()
    {
        if (_mustTrim)
        {
            _file.SetLength(FileBytes);
            _file.Sync();
            _mustTrim = false;
        }
    }

    private static bool IsGood(ReadOnlySpan<byte> frame, long index) =>
        BinaryPrimitives.ReadUInt64LittleEndian(frame[^8..]) == XxHash3.HashToUInt64(frame[..^8], index);

    private static long SyncedBefore(ReadOnlySpan<byte> frame) => BinaryPrimitives.ReadInt64LittleEndian(frame[^TrailerBytes..]);

    private void WriteTrailer(Span<byte> frame, long index)
    {
        BinaryPrimitives.WriteInt64LittleEndian(frame[^TrailerBytes..], _syncedFrames);
        BinaryPrimitives.WriteUInt64LittleEndian(frame[^8..], XxHash3.HashToUInt64(frame[..^8], index));
    }

    private void WritePending()
    {
        Trim();
        _file.Write(_pending.AsSpan(0, (int)(_frames - _writtenFrames) * FrameBytes), _writtenFrames * FrameBytes);
        _writtenFrames = _frames;
    }

    private bool TryReadFrame(long index) => _file.Read(_frame, index * FrameBytes) == FrameBytes && IsGood(_frame, index);

    private long CountGoodFrames()
    {
        long total = _file.Length / FrameBytes,
            good = 0,
            synced = 0;
        for (long index = 0; index < total; index++)
        {
            if (TryReadFrame(index))
            {
                good += good == index ? 1 : 0;
                synced = Math.Max(synced, SyncedBefore(_frame));
            }
        }

        Span<byte> seal = stackalloc byte[TrailerBytes];
        if (_file.Read(seal, total * FrameBytes) == TrailerBytes && IsGood(seal, total))
        {
            synced = total;
        }

        return good >= synced ? good : throw StoreException.Damaged("a committed page of its log fails its checksum");
    }
}
