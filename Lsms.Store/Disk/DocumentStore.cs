using LiteDB;
using LiteDB.Engine;

namespace Lsms.Store.Disk;

/// <summary>Checksummed binary documents in LiteDB, with commits that are atomic and survive power loss.</summary>
/// <remarks>
/// LiteDB ties a transaction to a thread and mishandles concurrent readers, so every call runs to its end under one lock.
/// After any failure the engine is dropped, and the next call opens it again from what is durable.
/// </remarks>
internal sealed class DocumentStore : IDisposable
{
    private const string Collection = "documents";
    private const string BytesField = "b";

    // The journal record from which deltas apply, and its complement as a check.
    private const string WrittenAtField = "j";
    private const string CheckField = "c";

    // LiteDB keeps every page that a query touched until the query ends.
    private const int ScanDocuments = 256;

    private static readonly Lazy<byte[]> EmptyImage = new(CreateEmptyImage);

    private readonly Lock _lock = new();
    private readonly IStoreFile _dataFile;
    private readonly LogStream _log;
    private readonly Journal _journal;
    private readonly long _checkpointBytes;
    private readonly BsonDocument _parameters = [];
    private readonly BsonExpression _atKey;
    private readonly BsonExpression _fromKey;
    private LiteEngine? _engine;
    private int _checkpointHolds;

    public DocumentStore(IStoreFile data, IStoreFile log, long checkpointBytes, long journalBytes)
    {
        _journal = new(journalBytes);
        _dataFile = data;
        _checkpointBytes = checkpointBytes;
        _atKey = BsonExpression.Create("_id = @key", _parameters);
        _fromKey = BsonExpression.Create("_id >= @key", _parameters);
        _log =
            data.Length >= EmptyImage.Value.Length
                ? new LogStream(log)
                : throw StoreException.Damaged("its data file is cut short");
        _journal.Read(
            ReadExisting(DocumentKey.JournalHead),
            Scan(DocumentKey.Journal(0), DocumentKey.Journal(DocumentKey.MaxSequence))
        );
    }

    /// <summary>The size of a data file that holds nothing.</summary>
    public static int EmptyBytes => EmptyImage.Value.Length;

    public static void Initialize(IStoreFile data)
    {
        data.Write(EmptyImage.Value, 0);
        data.Sync();
    }

    public Document? Read(long key) => Run(engine => Query(engine, _atKey, key, key, 1)) is [var document] ? document : null;

    public Document ReadExisting(long key) => Read(key) ?? throw StoreException.Damaged($"document {key:X16} is missing");

    public IEnumerable<Document> Scan(long first, long last)
    {
        List<Document> documents;
        do
        {
            documents = Run(engine => Query(engine, _fromKey, first, last, ScanDocuments));
            foreach (var document in documents)
            {
                first = document.Key + 1;
                yield return document;
            }
        } while (documents.Count == ScanDocuments);
    }

    /// <summary>Runs work that only reads, and reads a few hundred documents at most, so that LiteDB parses its index pages once.</summary>
    public T ReadMany<T>(Func<T> work)
    {
        lock (_lock)
        {
            Run(engine => engine.BeginTrans());
            try
            {
                return work();
            }
            finally
            {
                _engine?.Rollback();
            }
        }
    }

    /// <summary>Writes and removes documents. With <paramref name="areNew"/>, none of the keys may exist yet.</summary>
    public void Commit(IReadOnlyCollection<Document> documents, bool areNew = false)
    {
        lock (_lock)
        {
            (documents, Action? committed) = areNew ? ([.. documents], null) : _journal.Plan(documents, Read);
            Run(engine =>
            {
                var written = documents.Where(d => d.Bytes is not null).Select(d => ToBson(d, _journal.Next));
                engine.BeginTrans();
                engine.Delete(Collection, documents.Where(d => d.Bytes is null).Select(d => new BsonValue(d.Key)));
                _ = areNew
                    ? engine.Insert(Collection, written, BsonAutoId.Int64)
                    : engine.Upsert(Collection, written, BsonAutoId.Int64);
                if (!engine.Commit())
                {
                    throw new InvalidOperationException("LiteDB lost its transaction.");
                }

                _log.Flush();
                return true;
            });
            committed?.Invoke();
            if (_log.Length >= _checkpointBytes)
            {
                TryCheckpoint();
            }
        }
    }

    /// <summary>Folds the journal and empties the log, so that the next open is quick. If that fails, nothing is lost.</summary>
    public void TryTidy()
    {
        try
        {
            while (!_journal.IsEmpty)
            {
                Commit([]);
            }
        }
        catch (StoreException)
        {
            // The journal still holds it.
        }

        TryCheckpoint();
    }

    /// <summary>Moves the log into the data file. If that fails, the log still holds everything.</summary>
    public void TryCheckpoint()
    {
        try
        {
            Run(engine => _checkpointHolds == 0 ? Checkpoint(engine) : 0);
        }
        catch (StoreException)
        {
            // A commit that is durable must not be reported as failed. A lasting fault fails the next one.
        }
    }

    /// <summary>Keeps the data file unchanged until <see cref="Thaw"/>. Commits go on in the log.</summary>
    /// <returns>How many bytes of the log file belong with the data file as it is now.</returns>
    public long Freeze(bool checkpoint)
    {
        lock (_lock)
        {
            if (checkpoint)
            {
                TryCheckpoint();
            }

            _checkpointHolds++;
            return _log.FileBytes;
        }
    }

    public void Thaw()
    {
        lock (_lock)
        {
            _checkpointHolds--;
        }
    }

    /// <summary>Closes the engine, so that the next call reads from the files.</summary>
    public void DropCache()
    {
        lock (_lock)
        {
            _engine?.Dispose();
            _engine = null;
        }
    }

    public void Dispose()
    {
        DropCache();
        _log.Dispose();
    }

    private static byte[] CreateEmptyImage()
    {
        using var data = new MemoryStream();
        using (var engine = new LiteEngine(Settings(data, new MemoryStream())))
        {
            // LiteDB's own checkpoint would run inside a commit, before the log is synced.
            engine.Pragma(Pragmas.CHECKPOINT, 0);
            long[] keys = [DocumentKey.Root, DocumentKey.FeedHead, DocumentKey.Subscribers, DocumentKey.JournalHead];
            engine.Insert(Collection, keys.Select(key => ToBson(Document.Create(key, []), 0)), BsonAutoId.Int64);
            engine.Checkpoint();
        }

        return data.ToArray();
    }

    private static BsonDocument ToBson(Document document, long writtenAt) =>
        new()
        {
            ["_id"] = document.Key,
            [WrittenAtField] = writtenAt,
            [CheckField] = ~writtenAt,
            [BytesField] = document.Bytes,
        };

    private static EngineSettings Settings(Stream data, Stream log) =>
        new()
        {
            DataStream = data,
            LogStream = log,
            TempStream = new MemoryStream(),
            Collation = Collation.Binary,
        };

    private int Checkpoint(LiteEngine engine)
    {
        // Pages found in the log at open may not have been synced by the process that wrote them.
        if (_log.Length > 0)
        {
            _log.Trim();
        }

        return engine.Checkpoint();
    }

    private List<Document> Query(LiteEngine engine, BsonExpression where, long first, long last, int limit)
    {
        _parameters["key"] = first;
        var documents = new List<Document>();
        using var reader = engine.Query(Collection, new Query { Where = { where }, Limit = limit });
        while (reader.Read() && reader.Current["_id"].AsInt64 is var key && key <= last)
        {
            long writtenAt = reader.Current[WrittenAtField].AsInt64;
            documents.Add(
                key >= first && reader.Current[CheckField].AsInt64 == ~writtenAt
                    ? Document.Check(key, _journal.Patch(key, writtenAt, reader.Current[BytesField].AsBinary))
                    : throw StoreException.Damaged($"document {key:X16} is out of place")
            );
            first = key + 1;
        }

        return documents;
    }

    private T Run<T>(Func<LiteEngine, T> action)
    {
        lock (_lock)
        {
            try
            {
                return action(_engine ??= new LiteEngine(Settings(new DataStream(_dataFile), _log)));
            }
            catch (Exception e)
            {
                DropCache();
                _log.DiscardUnsynced();
                throw e switch
                {
                    StoreException known => known,
                    IOException or UnauthorizedAccessException => new StoreException(
                        StoreError.DiskFailure,
                        $"The store's disk failed: {e.Message}",
                        e
                    ),
                    _ => StoreException.Damaged($"LiteDB cannot read it ({e.Message.ReplaceLineEndings(" ")})", e),
                };
            }
        }
    }
}
