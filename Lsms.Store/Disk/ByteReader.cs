using System.Buffers.Binary;
using System.Text;

namespace Lsms.Store.Disk;

/// <summary>Reads what a <see cref="ByteWriter"/> wrote.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes)
{
    private int _position;

    public bool AtEnd => _position == bytes.Length;

    public ReadOnlyMemory<byte> Take(int count)
    {
        _position += count;
        return bytes.Slice(_position - count, count);
    }

    public byte Byte() => bytes.Span[_position++];

    public uint Fixed32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4).Span);

    public long Number()
    {
        var span = bytes.Span;
        long value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = span[_position++];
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

    public T[] List<T>(Func<T> read) => [.. Enumerable.Range(0, Int()).Select(_ => read())];
}
