using System.Buffers;
using System.IO.Pipelines;

namespace Lsms.Client.Cmip;

/// <summary>RFC 1006: packets on a TCP stream, each behind a version, a reserved octet and its length.</summary>
internal sealed class TpktStream(Stream stream, TimeProvider clock) : IAsyncDisposable
{
    public const int HeaderBytes = 4;

    /// <summary>How long a peer may take over a packet that it has begun, or over reading one.</summary>
    public static readonly TimeSpan StallTimeout = TimeSpan.FromSeconds(30);

    private const int MaxPacketBytes = 8192 + HeaderBytes;

    private readonly PipeReader _reader = PipeReader.Create(stream, new(bufferSize: 16 << 10, leaveOpen: true));

    /// <summary>Reads a packet's contents; null if the stream ends between packets. Waiting for one to begin is limited only if it is due.</summary>
    public async Task<byte[]?> ReadAsync(bool isDue, CancellationToken cancellationToken)
    {
        var result = isDue
            ? await ReadSoonAsync(1, cancellationToken).ConfigureAwait(false)
            : await _reader.ReadAsync(cancellationToken).ConfigureAwait(false);
        for (int needed = HeaderBytes; ; result = await ReadSoonAsync(needed, cancellationToken).ConfigureAwait(false))
        {
            var buffer = result.Buffer;
            if (buffer.Length >= HeaderBytes)
            {
                needed =
                    buffer.Slice(0, HeaderBytes).ToArray() is [3, _, var high, var low]
                    && ((high << 8) | low) is >= 7 and <= MaxPacketBytes and var length
                        ? length
                        : throw new InvalidDataException(
                            $"The peer does not send RFC 1006 packets of at most {MaxPacketBytes} bytes."
                        );
            }

            byte[]? packet = buffer.Length >= needed ? buffer.Slice(HeaderBytes, needed - HeaderBytes).ToArray() : null;
            _reader.AdvanceTo(packet is null ? buffer.Start : buffer.GetPosition(needed));
            if (packet is not null || result.IsCompleted)
            {
                return packet is not null || buffer.IsEmpty
                    ? packet
                    : throw new EndOfStreamException("The peer closed the connection within a packet.");
            }
        }
    }

    public async Task WriteAsync(IEnumerable<byte[]> packets, CancellationToken cancellationToken)
    {
        foreach (byte[][] some in packets.Chunk(32))
        {
            byte[] bytes = Ber.Join(
                some.SelectMany(packet =>
                    new[] { [3, 0, (byte)((packet.Length + HeaderBytes) >> 8), (byte)(packet.Length + HeaderBytes)], packet }
                )
            );
            await WithinLimitAsync(
                    async token =>
                    {
                        await stream.WriteAsync(bytes, token).ConfigureAwait(false);
                        return true;
                    },
                    cancellationToken
                )
                .ConfigureAwait(false);
        }
    }

    public ValueTask DisposeAsync() => stream.DisposeAsync();

    private Task<ReadResult> ReadSoonAsync(int bytes, CancellationToken cancellationToken) =>
        WithinLimitAsync(token => _reader.ReadAtLeastAsync(bytes, token), cancellationToken);

    private async Task<T> WithinLimitAsync<T>(Func<CancellationToken, ValueTask<T>> work, CancellationToken cancellationToken)
    {
        using var stall = new CancellationTokenSource(StallTimeout, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stall.Token, cancellationToken);
        try
        {
            return await work(either.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new IOException("The peer has stalled.");
        }
    }
}
