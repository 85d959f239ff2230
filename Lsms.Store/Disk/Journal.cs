namespace Lsms.Store.Disk;

/// <summary>
/// Small changes to large documents, kept as deltas so that a download need not rewrite a page. A commit in a burst adds one
/// record. When the journal is full, and at each light commit, the documents of its oldest record are written whole.
/// </summary>
/// <remarks>A document that is written whole notes the next record's number, and only records from there on apply to it.</remarks>
internal sealed class Journal(long maxBytes)
{
    // What a document with deltas costs in memory besides them.
    private const int ChainBytes = 128;

    // Every read applies all of a document's deltas, so a busy one is written whole now and then.
    private const int MaxChain = 48;
    private const int BurstDocuments = 3;

    private readonly Dictionary<long, DeltaChain> _pending = [];
    private readonly Queue<(long[] Keys, long Bytes)> _records = [];
    private readonly ByteWriter _writer = new();
    private long _bytes;

    public long Next { get; private set; }

    public bool IsEmpty => _records.Count == 0;

    private long First => Next - _records.Count;

    public void Read(Document head, IEnumerable<Document> records)
    {
        var reader = new ByteReader(head.Payload);
        (Next, long end) = reader.AtEnd ? (0, 0) : (reader.Number(), reader.Number());
        foreach (var record in records.TakeWhile(record => record.Key == DocumentKey.Journal(Next)))
        {
            Add(record);
        }

        if (Next != end)
        {
            throw StoreException.Damaged("records of its journal are missing");
        }
    }

    /// <summary>A stored document with its deltas applied. After a restart, the journal still has some that were folded in.</summary>
    public byte[] Patch(long key, long writtenAt, byte[] stored) =>
        _pending.TryGetValue(key, out var deltas) ? deltas.ApplyFrom(writtenAt, stored) : stored;

    /// <summary>Turns a commit's documents into those that LiteDB must write, and what to do once they are durable.</summary>
    public (List<Document> Writes, Action Committed) Plan(IReadOnlyCollection<Document> documents, Func<long, Document?> read)
    {
        var (writes, folded, dropped) = (new List<Document>(), new HashSet<long>(), 0);
        bool isBurst = documents.Count(document => document.Replaces is not null) >= BurstDocuments;

        // A commit of nothing is there to empty the journal, and takes more of it.
        for (
            long bytes = _bytes;
            dropped < _records.Count
                && (
                    bytes + ((long)(_pending.Count - folded.Count) * ChainBytes) > maxBytes
                    || (!isBurst && (dropped == 0 || (documents.Count == 0 && folded.Count < 1000)))
                );
            dropped++
        )
        {
            var (keys, size) = _records.ElementAt(dropped);
            folded.UnionWith(
                keys.Where(key => _pending.TryGetValue(key, out var deltas) && deltas.FirstRecord <= First + dropped)
            );
            writes.Add(Document.Removal(DocumentKey.Journal(First + dropped)));
            bytes -= size;
        }

        var record = new ByteWriter();
        foreach (var document in documents)
        {
            // A record is one document, so it must stay small.
            if (
                !folded.Remove(document.Key)
                && isBurst
                && document.Replaces is { } before
                && record.Length < 1 << 20
                && _pending.GetValueOrDefault(document.Key) is not { Count: >= MaxChain }
                && Delta.TryCreate(before, document.Bytes, _writer) is { } delta
            )
            {
                record.Number(document.Key);
                record.Bytes(delta);
            }
            else
            {
                writes.Add(document);
            }
        }

        writes.AddRange(folded.Order().Select(key => read(key) ?? Document.Removal(key)));
        Document[] added = record.Length == 0 ? [] : [Document.Create(DocumentKey.Journal(Next), record.Written)];
        _writer.Clear();
        Array.ForEach([First + dropped, Next + added.Length], _writer.Number);
        writes.AddRange(dropped + added.Length == 0 ? [] : [.. added, Document.Create(DocumentKey.JournalHead, _writer.Written)]);
        return (writes, Committed);

        void Committed()
        {
            writes.ForEach(document => _pending.Remove(document.Key));
            for (int i = 0; i < dropped; i++)
            {
                _bytes -= _records.Dequeue().Bytes;
            }

            Array.ForEach(added, Add);
        }
    }

    private void Add(Document record)
    {
        var keys = new List<long>();
        for (var reader = new ByteReader(record.Payload); !reader.AtEnd;)
        {
            keys.Add(reader.Number());
            (_pending.TryGetValue(keys[^1], out var deltas) ? deltas : _pending[keys[^1]] = new(Next)).Add(Next, reader.Bytes());
        }

        long bytes = record.Payload.Length + (keys.Count * sizeof(long));
        _records.Enqueue(([.. keys], bytes));
        _bytes += bytes;
        Next++;
    }
}
