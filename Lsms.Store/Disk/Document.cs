using System.Buffers.Binary;
using System.IO.Hashing;

namespace Lsms.Store.Disk;

/// <summary>A binary document followed by a checksum over it and its key, or the removal of one.</summary>
internal readonly record struct Document(long Key, byte[]? Bytes)
{
    private const int ChecksumBytes = 8;

    /// <summary>The version that this one replaces, if it is at hand, so that only the difference need be written.</summary>
    public byte[]? Replaces { get; init; }

    public ReadOnlyMemory<byte> Payload => Bytes.AsMemory(..^ChecksumBytes);

    public static Document Removal(long key) => new(key, null);

    public static Document Create(long key, ReadOnlySpan<byte> payload)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(payload.Length + ChecksumBytes);
        payload.CopyTo(bytes);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(payload.Length), XxHash3.HashToUInt64(payload, key));
        return new(key, bytes);
    }

    public static Document Check(long key, byte[] bytes) =>
        bytes.Length >= ChecksumBytes
        && BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(^ChecksumBytes))
            == XxHash3.HashToUInt64(bytes.AsSpan(..^ChecksumBytes), key)
            ? new(key, bytes)
            : throw StoreException.Damaged($"document {key:X16} fails its checksum");
}
