using Lsms.Store.Disk;
using Lsms.Store.Feed;
using Lsms.Store.Pages;

namespace Lsms.Store.Tables;

/// <summary>One transaction on one region. If it is disposed without a commit, nothing has changed.</summary>
internal sealed class RegionEdit : IDisposable
{
    private readonly TableEdit?[] _tables = new TableEdit[RegionState.Kinds.Length];
    private readonly List<HistoryEntry> _remembered = [];
    private readonly List<HistoryEntry> _expired = [];
    private HistoryLog _historyLog;
    private Func<DataType, RecoveryCursor?, RecoveryCursor?>? _moveCursors;
    private bool _committed;

    private RegionEdit(RegionData data, Staging? staging, PageCache? cache)
    {
        (Data, Staging, Cache, _historyLog) = (data, staging, cache, data.HistoryLog);
        State = data.State with { Generation = data.State.Generation + (IsBulk ? 1 : 0) };
        History = new History(data.History);
    }

    public RegionData Data { get; }

    public Staging? Staging { get; }

    /// <summary>Null in a bulk edit, whose pages have keys of their own, and in a dry run.</summary>
    public PageCache? Cache { get; }

    public bool IsBulk => Staging is not null;

    public int Generation => State.Generation;

    /// <summary>The state to commit. Each table keeps its own part until then.</summary>
    public RegionState State { get; set; }

    /// <summary>The store's clock when the edit began.</summary>
    public DateTimeOffset Now { get; set; } = DateTimeOffset.MaxValue;

    /// <summary>Whether a file has opened a gap that a running client must recover.</summary>
    public bool SetsCursorBack { get; set; }

    public RoutingTable Routings => Data.Routings;

    public History History { get; }

    /// <summary>Null while nobody subscribes.</summary>
    public FeedRecorder? Feed { get; set; }

    public ByteWriter Writer { get; } = new();

    public List<Document> Writes { get; } = [];

    public bool NpasMayDiffer => IsBulk || _tables.Any(table => table?.NpasMayDiffer == true);

    public TableEdit this[RecordKind kind] => _tables[(int)kind] ??= new TableEdit(this, kind);

    /// <summary>Begins an edit. With <paramref name="staging"/> it is a bulk edit, which may be of any size.</summary>
    public static RegionEdit Begin(RegionData data, Staging? staging, PageCache cache)
    {
        // A leftover could come back into force under this edit.
        data.CollectGarbage();
        if (data.Routings.NeedsSweep)
        {
            data.Routings.Sweep(data.State.Tables.Select(table => table.Pages));
        }

        return new(data, staging, staging is null ? cache : null);
    }

    /// <summary>Begins an edit that is never committed. It writes nothing, so the pages that it changes stay in memory.</summary>
    public static RegionEdit DryRun(RegionData data) => new(data, null, null);

    public Document ReadPage(RecordKind kind, int page, IndexPage index)
    {
        long key = DocumentKey.Page(Data.Region, kind, page, index.Generation);
        Staging?.FlushIfWritten(key);
        return Cache?.Read(key, index) ?? Data.Documents.ReadExisting(key);
    }

    public void Remember(in HistoryEntry entry)
    {
        History.Add(entry);
        _remembered.Add(entry);
        this[entry.Kind].NoteTime(entry.StampMs);
    }

    /// <summary>Lets go of the oldest history while there is too much or it is too old, with the deleted numbers in it.</summary>
    public void Expire(long maxEntries, long keepFromMs, int maxExpired)
    {
        while (_expired.Count < maxExpired && _historyLog.ShouldExpire(maxEntries, keepFromMs))
        {
            _historyLog = _historyLog.ExpireOldest(Data.Documents, _expired, Writes);
        }

        if (State.Migrations.All is [var oldest, ..] && oldest.Time.ToUnixTimeMilliseconds() < keepFromMs)
        {
            State = State with
            {
                Migrations = new(State.Migrations.All.Where(change => change.Time.ToUnixTimeMilliseconds() >= keepFromMs)),
            };
        }

        foreach (var entry in _expired)
        {
            var table = this[entry.Kind];
            table.State = table.State with { ForgottenMs = Math.Max(table.State.ForgottenMs, entry.StampMs) };
            if (
                entry is { Number: >= 0, Reason: not HistoryEntry.Replaced }
                && table.TryGet(entry.Number, out var slot)
                && !slot.IsLive
                && slot.StampMs <= entry.StampMs
            )
            {
                table.Remove(entry.Number);
            }
        }
    }

    public void MoveCursors(Func<DataType, RecoveryCursor?, RecoveryCursor?> move) => _moveCursors = move;

    /// <summary>Makes the edit durable, and then makes it the region's state.</summary>
    public void Commit()
    {
        foreach (var table in _tables.OfType<TableEdit>())
        {
            table.ClosePages();
            table.State.Pages.Seal();
            State = State with { Tables = State.Tables.SetItem((int)table.Kind, table.State) };
        }

        State = _moveCursors is null ? State : State.WithCursors(_moveCursors);
        Staging?.Flush();
        _historyLog = _historyLog.Append(_remembered, Writes);
        State = State with
        {
            RoutingCount = Routings.Count,
            FirstHistorySegment = _historyLog.First,
            NextHistorySegment = _historyLog.Next,
        };
        Writes.AddRange(Routings.Unsaved(Data.Region, Writer));
        Writes.Add(State.ToDocument(Data.Region));
        Data.Documents.Commit(Writes);

        _committed = true;
        Routings.MarkSaved();
        (Data.State, Data.HistoryLog) = (State, _historyLog);
        _expired.ForEach(Data.History.Forget);
        _remembered.ForEach(entry => Data.History.Add(entry));
        Array.ForEach(_tables, table => table?.Committed());
    }

    public void Dispose()
    {
        Staging?.Abandon();
        foreach (long key in (_committed ? Staging?.Obsolete : Staging?.Written) ?? [])
        {
            Data.Garbage.Enqueue(key);
        }
    }
}
