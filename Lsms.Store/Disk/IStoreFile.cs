namespace Lsms.Store.Disk;

/// <summary>One file of a store. A write may be lost, reordered or torn until <see cref="Sync"/> returns.</summary>
internal interface IStoreFile : IDisposable
{
    long Length { get; }

    int Read(Span<byte> buffer, long offset);

    void Write(ReadOnlySpan<byte> bytes, long offset);

    void SetLength(long length);

    void Sync();
}
