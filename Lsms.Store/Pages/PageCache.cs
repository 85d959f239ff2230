using Lsms.Store.Disk;

namespace Lsms.Store.Pages;

/// <summary>
/// The pages that downloads last committed, so that the next change to one need not read it. Only the part that the lookup index
/// lacks is kept, and the first page in is the first out.
/// </summary>
/// <remarks>Bytes are copied in and out. Keeping each new document instead would make every collection move thousands.</remarks>
internal sealed class PageCache(long maxBytes)
{
    // What an entry costs in memory besides its buffer.
    private const int EntryBytes = 80;
    private const int RoomToGrow = 64;

    private readonly Dictionary<long, (byte[] Buffer, int Length)> _pages = [];
    private readonly Queue<long> _order = [];
    private long _bytes;

    public Document? Read(long key, IndexPage index)
    {
        if (!_pages.TryGetValue(key, out var rest) || rest.Length == 0)
        {
            return null;
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>(index.Bytes.Length + rest.Length);
        index.Bytes.CopyTo(bytes, 0);
        rest.Buffer.AsSpan(0, rest.Length).CopyTo(bytes.AsSpan(index.Bytes.Length));
        return Document.Check(key, bytes);
    }

    /// <summary>Takes a page's document, or its removal, once that is durable.</summary>
    public void Committed(Document page)
    {
        var rest = page.Bytes is { } bytes ? bytes.AsSpan(IndexPage.Measure(bytes)) : [];
        if (!_pages.TryGetValue(page.Key, out var held))
        {
            held.Buffer = [];
            _order.Enqueue(page.Key);
            _bytes += EntryBytes;
        }

        byte[] buffer = rest.Length <= held.Buffer.Length ? held.Buffer : new byte[rest.Length + RoomToGrow];
        rest.CopyTo(buffer);
        _pages[page.Key] = (buffer, rest.Length);
        _bytes += buffer.Length - held.Buffer.Length;
        while (_bytes > maxBytes && _pages.Remove(_order.Dequeue(), out var oldest))
        {
            _bytes -= EntryBytes + oldest.Buffer.Length;
        }
    }
}
