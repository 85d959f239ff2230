namespace Lsms.Store.Disk;

internal sealed class MemoryFile : IStoreFile
{
    private readonly Lock _lock = new();
    private byte[] _bytes = [];

    public long Length { get; private set; }

    public int Read(Span<byte> buffer, long offset)
    {
        lock (_lock)
        {
            int count = (int)Math.Clamp(Length - offset, 0, buffer.Length);
            _bytes.AsSpan(count == 0 ? 0 : (int)offset, count).CopyTo(buffer);
            return count;
        }
    }

    public void Write(ReadOnlySpan<byte> bytes, long offset)
    {
        lock (_lock)
        {
            SetLength(Math.Max(Length, offset + bytes.Length));
            bytes.CopyTo(_bytes.AsSpan((int)offset));
        }
    }

    public void SetLength(long length)
    {
        lock (_lock)
        {
            if (length > Array.MaxLength)
            {
                throw new IOException("An in-memory store holds at most 2 GiB.");
            }

            if (length > _bytes.Length)
            {
                Array.Resize(ref _bytes, (int)Math.Min(Array.MaxLength, Math.Max(length, 2L * _bytes.Length)));
            }
            else if (length < Length)
            {
                _bytes.AsSpan((int)length, (int)(Length - length)).Clear();
            }

            Length = length;
        }
    }

    public void Sync() { }

    public void Dispose() { }
}
