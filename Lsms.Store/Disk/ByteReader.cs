using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace Lsms.Store.Disk;

/// <summary>Reads what a <see cref="ByteWriter"/> wrote.</summary>
internal sealed class ByteReader
{
    private readonly byte[] _bytes;
    private readonly int _end;
    private int _position;

    public ByteReader(ReadOnlyMemory<byte> bytes)
    {
        var segment = MemoryMarshal.TryGetArray(bytes, out var array) ? array : bytes.ToArray();
        (_bytes, _position, _end) = (segment.Array ?? [], segment.Offset, segment.Offset + segment.Count);
    }

    public bool AtEnd => _position >= _end;

    public int Remaining => _end - _position;

    public ReadOnlyMemory<byte> Take(int count)
    {
        _position += count;
        return _bytes.AsMemory(_position - count, count);
    }

    public byte Byte() => _bytes[_position++];

    public uint Fixed32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4).Span);

    public long Number()
    {
        long value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = _bytes[_position++];
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }
    }

    public int Int() => (int)Number();

    public ReadOnlyMemory<byte> Bytes() => Take(Int());

    public string? Text() => Bytes() is { Length: > 0 } text ? Encoding.UTF8.GetString(text.Span) : null;

    public T[] List<T>(Func<T> read)
    {
        var items = new T[Int()];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }
}
