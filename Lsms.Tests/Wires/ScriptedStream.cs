using System.Threading.Channels;

namespace Lsms.Tests.Wires;

/// <summary>A stream that reads what it is fed, piece by piece, and keeps what is written.</summary>
internal sealed class ScriptedStream : MemoryStream
{
    private readonly Channel<byte[]> _pieces = Channel.CreateUnbounded<byte[]>();
    private ReadOnlyMemory<byte> _rest;

    public void Feed(byte[] piece) => _pieces.Writer.TryWrite(piece);

    public void End() => _pieces.Writer.Complete();

    public byte[] TakeWritten()
    {
        byte[] written = ToArray();
        SetLength(0);
        return written;
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellationToken = default)
    {
        while (_rest.IsEmpty && await _pieces.Reader.WaitToReadAsync(cancellationToken))
        {
            _rest = await _pieces.Reader.ReadAsync(cancellationToken);
        }

        int count = Math.Min(destination.Length, _rest.Length);
        _rest[..count].CopyTo(destination);
        _rest = _rest[count..];
        return count;
    }
}
