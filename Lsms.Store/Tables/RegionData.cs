using Lsms.Store.Disk;
using Lsms.Store.Pages;
using Lsms.Store.Routes;

namespace Lsms.Store.Tables;

/// <summary>What the writer keeps of one region between commits. Only the holder of the store's gate may use it.</summary>
internal sealed class RegionData
{
    private const int GarbagePerCommit = 1000;
    private const int LargeTable = 100_000;

    private readonly IdIndex?[] _ids = new IdIndex[RegionState.Kinds.Length];

    private RegionData(DocumentStore documents, Region region, RegionState state)
    {
        (Documents, Region, State) = (documents, region, state);
        Routings = RoutingTable.Read(documents, region, state.RoutingCount);
        HistoryLog = HistoryLog.Read(documents, region, state, History);
    }

    public DocumentStore Documents { get; }

    public Region Region { get; }

    public RegionState State { get; set; }

    public RoutingTable Routings { get; }

    public History History { get; } = new();

    public HistoryLog HistoryLog { get; set; }

    /// <summary>Page documents that a load replaced or never committed, in an order in which it is safe to remove them.</summary>
    public Queue<long> Garbage { get; } = [];

    /// <summary>Empty page buffers, kept from one edit to the next.</summary>
    public Stack<PageEdit> SparePages { get; } = [];

    public RegionRoutes? Routes { get; private set; }

    public static RegionData Create(DocumentStore documents, Region region) => new(documents, region, new RegionState());

    public static RegionData Read(DocumentStore documents, Region region, bool withIds = false)
    {
        var manifest = documents.ReadExisting(DocumentKey.Manifest(region));
        var data = new RegionData(documents, region, RegionState.Read(new ByteReader(manifest.Payload)));
        data.State = data.State with { Tables = [.. RegionState.Kinds.Select(kind => data.ReadTable(kind, withIds))] };
        return data;
    }

    public RegionRoutes Publish(bool npasMayDiffer) =>
        Routes = new(Region, State, Routings.Routings, npasMayDiffer ? null : Routes?.Npas);

    public void ReadPage(RecordKind kind, int page, IndexPage index, List<Slot> into) =>
        PageCodec.Decode(Documents.ReadExisting(DocumentKey.Page(Region, kind, page, index.Generation)), index, into);

    /// <summary>Builds the id index at its first use, if opening did not: lookups and loads need none.</summary>
    public void FindNumbers(RecordKind kind, int id, List<long> numbers) =>
        (_ids[(int)kind] ??= IdIndex.Of(State[kind].Pages, State[kind].LiveCount)).Find(id, State[kind].Pages, numbers);

    public void AddId(RecordKind kind, int id, long number)
    {
        if (_ids[(int)kind]?.TryAdd(id, IndexPage.PageOf(number)) == false)
        {
            DropIds(kind);
        }
    }

    public void DropIds(RecordKind kind) => _ids[(int)kind] = null;

    public void CollectGarbage()
    {
        while (Garbage.Count > 0)
        {
            Document[] removals = [.. Garbage.Take(GarbagePerCommit).Select(Document.Removal)];
            Documents.Commit(removals);
            Array.ForEach(removals, _ => Garbage.Dequeue());
        }
    }

    private TableState ReadTable(RecordKind kind, bool withIds)
    {
        using var ids = withIds && State[kind].LiveCount >= LargeTable ? new BackgroundIdIndex(State[kind].LiveCount) : null;
        var pages = PageTree.Empty.Fork();
        foreach (
            var document in Documents.Scan(
                DocumentKey.Page(Region, kind, 0, 0),
                DocumentKey.Page(Region, kind, PageTree.MaxPage, DocumentKey.MaxGeneration)
            )
        )
        {
            var (page, generation) = DocumentKey.SplitPage(document.Key);
            if (generation > State.Generation)
            {
                Garbage.Enqueue(document.Key);
                continue;
            }

            if (pages.Get(page) is { } older)
            {
                Garbage.Enqueue(DocumentKey.Page(Region, kind, page, older.Generation));
            }

            var index = PageCodec.DecodeIndex(document);
            pages.Set(page, index.Count > 0 ? index : null);
            ids?.Add(page, index);
            if (index.Count == 0)
            {
                Garbage.Enqueue(document.Key);
            }
        }

        _ids[(int)kind] = ids?.Finish();
        return pages.Between().Sum(p => TableState.DigestOf(p.Page, p.Index)) == State[kind].Digest
            ? State[kind] with
            {
                Pages = pages.Seal(),
            }
            : throw StoreException.Damaged($"pages of {kind} records in {Region} are missing");
    }
}
