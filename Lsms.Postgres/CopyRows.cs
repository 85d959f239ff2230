using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace Lsms.Postgres;

/// <summary>Rows of one table in the binary format of COPY. Encoding them apart from the connection lets the server work meanwhile.</summary>
internal sealed class CopyRows(Table table)
{
    private static readonly DateTimeOffset Epoch = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly ArrayBufferWriter<byte> _bytes = new();

    public void Add(Region region, NpacRecord record)
    {
        if (_bytes.WrittenCount == 0)
        {
            _bytes.Write<byte>([.. "PGCOPY\n"u8, 0xFF, .. "\r\n"u8, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        }

        _bytes.Write<byte>([0, (byte)(2 + table.Columns.Length)]);
        Write(StoreJson.NameOf(region));
        Write(record.Key.Number);
        foreach (var column in table.Columns)
        {
            column.Write(this, record);
        }
    }

    /// <summary>Sends the rows, if there are any, and forgets them.</summary>
    public async Task SendAsync(NpgsqlConnection connection, string schema, CancellationToken cancellationToken)
    {
        if (_bytes.WrittenCount > 0)
        {
            _bytes.Write<byte>([0xFF, 0xFF]);
            await using var copy = await connection
                .BeginRawBinaryCopyAsync($"COPY {schema}.{table.Name} FROM STDIN (FORMAT BINARY)", cancellationToken)
                .ConfigureAwait(false);
            await copy.WriteAsync(_bytes.WrittenMemory, cancellationToken).ConfigureAwait(false);
            _bytes.ResetWrittenCount();
        }
    }

    public void Write(int? value)
    {
        if (Field(value is null ? -1 : sizeof(int)) is { IsEmpty: false } field)
        {
            BinaryPrimitives.WriteInt32BigEndian(field, value.GetValueOrDefault());
        }
    }

    public void Write(long? value)
    {
        if (Field(value is null ? -1 : sizeof(long)) is { IsEmpty: false } field)
        {
            BinaryPrimitives.WriteInt64BigEndian(field, value.GetValueOrDefault());
        }
    }

    public void Write(DateTimeOffset? time) => Write((time - Epoch)?.Ticks / TimeSpan.TicksPerMicrosecond);

    public void Write(string? text) =>
        Encoding.UTF8.GetBytes(text.AsSpan(), Field(text is null ? -1 : Encoding.UTF8.GetByteCount(text)));

    /// <summary>Writes a value's length, which is -1 for null, and gives the room for the value.</summary>
    private Span<byte> Field(int length)
    {
        int total = sizeof(int) + Math.Max(0, length);
        var room = _bytes.GetSpan(total);
        BinaryPrimitives.WriteInt32BigEndian(room, length);
        _bytes.Advance(total);
        return room[sizeof(int)..total];
    }
}
