using System.Buffers;

namespace Lsms.Store.Disk;

/// <summary>The journal's deltas for one document, oldest first. They lie side by side, so that reading them misses the cache once.</summary>
internal sealed class DeltaChain(long firstRecord)
{
    private readonly ByteWriter _deltas = new(capacity: 0);
    private int _longest;

    /// <summary>The journal record that the oldest delta came from.</summary>
    public long FirstRecord => firstRecord;

    public int Count { get; private set; }

    public void Add(long record, ReadOnlyMemory<byte> delta)
    {
        _deltas.Reserve(delta.Length + sizeof(long));
        _deltas.Number(record - firstRecord);
        _deltas.Bytes(delta.Span);
        _longest = Math.Max(_longest, Delta.LengthAfter(delta));
        Count++;
    }

    /// <summary>Applies the deltas of a record and all later ones.</summary>
    public byte[] ApplyFrom(long record, byte[] stored)
    {
        byte[] scratch = ArrayPool<byte>.Shared.Rent(2 * _longest);
        ReadOnlySpan<byte> bytes = stored;
        int half = 0;
        for (var reader = new ByteReader(_deltas.Slice(0, _deltas.Length)); !reader.AtEnd;)
        {
            var (from, delta) = (firstRecord + reader.Number(), reader.Bytes());
            if (from >= record)
            {
                bytes = Delta.Apply(bytes, delta, scratch.AsSpan(half * _longest, _longest));
                half ^= 1;
            }
        }

        byte[] patched = GC.AllocateUninitializedArray<byte>(bytes.Length);
        bytes.CopyTo(patched);
        ArrayPool<byte>.Shared.Return(scratch);
        return patched;
    }
}
