namespace Lsms.Client.Cmip;

/// <summary>Transport class 0 (X.224): the connection request and its confirm, then data cut into segments.</summary>
internal sealed class TransportConnection(TpktStream packets) : IAsyncDisposable
{
    public const int MaxDataBytes = 16 << 20;

    private const byte Request = 0xE0,
        Confirm = 0xD0,
        Data = 0xF0,
        Disconnect = 0x80,
        EndOfData = 0x80,
        SizeParameter = 0xC0;

    // Sizes are powers of two. Class 0 allows up to 2048 octets, and means 128 where none is given.
    private const byte LargestSize = 11,
        DefaultSize = 7;

    private int _size = DefaultSize;

    public async Task ConnectAsync(CancellationToken cancellationToken)
    {
        await packets
            .WriteAsync(
                [
                    [9, Request, 0, 0, 0, 1, 0, SizeParameter, 1, LargestSize],
                ],
                cancellationToken
            )
            .ConfigureAwait(false);
        await ReadConnectionAsync(Confirm, cancellationToken).ConfigureAwait(false);
    }

    public async Task AcceptAsync(CancellationToken cancellationToken)
    {
        byte[] request = await ReadConnectionAsync(Request, cancellationToken).ConfigureAwait(false);
        await packets
            .WriteAsync(
                [
                    [9, Confirm, request[4], request[5], 0, 1, 0, SizeParameter, 1, (byte)_size],
                ],
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    public Task SendAsync(IEnumerable<byte[]> units, CancellationToken cancellationToken)
    {
        int room = (1 << _size) - 3;
        return packets.WriteAsync(
            units.SelectMany(unit =>
                unit.Chunk(room)
                    .Select(byte[] (segment, i) => [2, Data, (i + 1L) * room >= unit.Length ? EndOfData : (byte)0, .. segment])
            ),
            cancellationToken
        );
    }

    /// <summary>Reads one unit of data; null once the peer has disconnected.</summary>
    public async Task<byte[]?> ReceiveAsync(bool isDue, int maxBytes, CancellationToken cancellationToken)
    {
        using var unit = new MemoryStream();
        for (
            ;
            await packets.ReadAsync(isDue, cancellationToken).ConfigureAwait(false) is [_, not Disconnect, ..] packet;
            isDue = true
        )
        {
            if (
                packet is not [2, Data, var mark, ..]
                || unit.Length + packet.Length - 3 > maxBytes
                || (packet.Length == 3 && mark < EndOfData)
            )
            {
                throw new InvalidDataException($"The peer does not send transport data of at most {maxBytes} bytes.");
            }

            unit.Write(packet.AsSpan(3));
            if (mark >= EndOfData)
            {
                return unit.ToArray();
            }
        }

        return null;
    }

    public ValueTask DisposeAsync() => packets.DisposeAsync();

    private async Task<byte[]> ReadConnectionAsync(byte code, CancellationToken cancellationToken)
    {
        byte[]? packet = await packets.ReadAsync(isDue: true, cancellationToken).ConfigureAwait(false);
        if (packet is not [var length, var type, _, _, _, _, < 0x10, ..] || (type & 0xF0) != code || length >= packet.Length)
        {
            throw new IOException("The peer did not open a transport connection of class 0.");
        }

        for (int at = 7; at + 2 <= length; at += 2 + packet[at + 1])
        {
            _size = packet[at] == SizeParameter ? Math.Clamp(packet[at + 2], DefaultSize, LargestSize) : _size;
        }

        return packet;
    }
}
