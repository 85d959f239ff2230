using Lsms.Store.Disk;
using Lsms.Store.Pages;

namespace Lsms.Store.Tables;

/// <summary>One table within a <see cref="RegionEdit"/>. It reads its own writes; nobody else sees them before the commit.</summary>
internal sealed class TableEdit(RegionEdit edit, RecordKind kind)
{
    private const int MaxSparePages = 128;

    private readonly Dictionary<int, PageEdit> _open = [];
    private readonly Dictionary<int, long> _newIds = [];
    private readonly List<long> _found = [];
    private readonly List<Document> _saved = [];
    private PageEdit? _last;
    private long _newestMs;

    public RecordKind Kind => kind;

    public RegionEdit Edit => edit;

    public TableState State { get; set; } = edit.Data.State[kind] with { Pages = edit.Data.State[kind].Pages.Fork() };

    /// <summary>Whether a page came or went, or network data changed, so that the region may know other NPAs.</summary>
    public bool NpasMayDiffer { get; private set; }

    /// <summary>The pages that <see cref="State"/> may not be up to date on.</summary>
    public IEnumerable<int> OpenPages => _open.Keys;

    public PageEdit Open(int page)
    {
        if (_last?.Page != page && !_open.TryGetValue(page, out _last))
        {
            var opened = edit.Data.SparePages.TryPop(out var spare) ? spare : new PageEdit();
            opened.Reset(page, State.Pages.Get(page) is { } index ? (edit.ReadPage(kind, page, index), index) : null);
            _open[page] = _last = opened;
        }

        return _last;
    }

    public bool TryGet(long number, out Slot slot) => Open(IndexPage.PageOf(number)).TryGet(number, out slot);

    /// <summary>The slots of a small range, deleted ones included.</summary>
    public IEnumerable<Slot> SlotsIn(RecordRange range) =>
        Enumerable
            .Range(IndexPage.PageOf(range.First), IndexPage.PageOf(range.Last) - IndexPage.PageOf(range.First) + 1)
            .SelectMany(page => Open(page).Slots)
            .Where(slot => slot.Number >= range.First && slot.Number <= range.Last);

    /// <summary>Finds the live record with an id; of two, the one born later.</summary>
    public bool TryGetById(int id, out Slot slot)
    {
        _found.Clear();
        edit.Data.FindNumbers(kind, id, _found);
        if (_newIds.TryGetValue(id, out long added))
        {
            _found.Add(added);
        }

        slot = default;
        foreach (long number in _found)
        {
            if (TryGet(number, out var found) && found.IsLive && found.Id == id && found.BornSeconds >= slot.BornSeconds)
            {
                slot = found;
            }
        }

        return slot.IsLive;
    }

    public void Set(in Slot slot)
    {
        var page = Open(IndexPage.PageOf(slot.Number));
        var before = edit.Feed is not null && page.TryGet(slot.Number, out var held) ? held : default;
        page.Set(slot);
        if (edit.Feed is { } feed && (before.IsLive || slot.IsLive) && !HaveSameRecord(before, slot))
        {
            feed.Note(kind, slot.Number, before, slot);
        }

        NoteTime(slot.StampMs);
        if (slot.IsLive && !edit.IsBulk)
        {
            _newIds[slot.Id] = slot.Number;
        }
    }

    /// <summary>Removes a slot without a trace.</summary>
    public void Remove(long number)
    {
        if (TryGet(number, out var slot))
        {
            NoteRemoval(slot);
            Open(IndexPage.PageOf(number)).Remove(number);
        }
    }

    /// <summary>Removes slots without a trace, and returns how many.</summary>
    public int RemoveAll(int page, Predicate<Slot> match)
    {
        var opened = Open(page);
        foreach (var slot in edit.Feed is null ? [] : opened.Slots.FindAll(match))
        {
            NoteRemoval(slot);
        }

        return opened.RemoveAll(match);
    }

    /// <summary>Whether two slots hold the same record, whatever its time and reason.</summary>
    public bool HaveSameRecord(in Slot a, in Slot b) =>
        a.IsLive
        && b.IsLive
        && a.Id == b.Id
        && a.BornSeconds == b.BornSeconds
        && a.Type == b.Type
        && a.LnpType == b.LnpType
        && a.Details.Span.SequenceEqual(b.Details.Span)
        && (a.Routing == b.Routing || edit.Routings[a.Routing] == edit.Routings[b.Routing]);

    public void NoteTime(long stampMs) => _newestMs = Math.Max(_newestMs, stampMs);

    public NpacRecord ToRecord(in Slot slot) => SlotMapper.ToRecord(kind, slot, edit.Routings[slot.Routing]);

    public Slot ToSlot(NpacRecord record, long stampMs) =>
        SlotMapper.ToSlot(record, edit.Routings.Intern(SlotMapper.RoutingOf(record)), stampMs);

    /// <summary>Closes the open pages, and hands those that changed to the edit as documents.</summary>
    public void ClosePages()
    {
        foreach (var page in _open.Values)
        {
            if (page.IsChanged)
            {
                Save(page);
            }

            if (edit.Data.SparePages.Count < MaxSparePages)
            {
                page.Reset(0, null);
                edit.Data.SparePages.Push(page);
            }
        }

        _open.Clear();
        _last = null;
        State = _newestMs > State.NewestMs ? State with { NewestMs = _newestMs } : State;
    }

    /// <summary>Brings the id index and the page cache up to date, once the edit is durable.</summary>
    public void Committed()
    {
        if (edit.IsBulk)
        {
            edit.Data.DropIds(kind);
        }

        _saved.ForEach(page => edit.Cache?.Committed(page));
        foreach (var (id, number) in _newIds)
        {
            edit.Data.AddId(kind, id, number);
        }
    }

    private void NoteRemoval(in Slot slot)
    {
        if (slot.IsLive)
        {
            edit.Feed?.Note(kind, slot.Number, slot, Slot.Deleted(slot.Number, slot.Id, 0, 0, DownloadReason.AuditDiscrepancy));
        }
    }

    private void Save(PageEdit changed)
    {
        int page = changed.Page;
        var before = State.Pages.Get(page);
        int generation = edit.IsBulk ? edit.Generation : before?.Generation ?? edit.Generation;
        long key = DocumentKey.Page(edit.Data.Region, kind, page, generation);
        var (after, document) = changed.Encode(key, generation, edit.Writer);
        bool isEmpty = after.Count == 0;
        State.Pages.Set(page, isEmpty ? null : after);
        State = State with
        {
            LiveCount = State.LiveCount + after.LiveCount - (before?.LiveCount ?? 0),
            Digest =
                State.Digest
                + (isEmpty ? 0 : TableState.DigestOf(page, after))
                - (before is { } old ? TableState.DigestOf(page, old) : 0),
        };
        NpasMayDiffer |= before is null || isEmpty || kind is RecordKind.NpaNxx or RecordKind.NpaNxxX;

        if (edit.Staging is { } staging)
        {
            long? replaced = before is { } other ? DocumentKey.Page(edit.Data.Region, kind, page, other.Generation) : null;
            staging.Add(document, replaced, isEmpty);
        }
        else
        {
            _saved.Add(isEmpty ? Document.Removal(key) : document with { Replaces = changed.Source });
            edit.Writes.Add(_saved[^1]);
        }
    }
}
