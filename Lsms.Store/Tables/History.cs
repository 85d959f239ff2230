namespace Lsms.Store.Tables;

/// <summary>Recent history by id. An edit has its own, laid over the region's, until it commits.</summary>
internal sealed class History(History? below = null)
{
    private readonly Dictionary<long, HistoryEntry> _ends = [];
    private readonly Dictionary<long, HistoryEntry[]> _patches = [];

    /// <summary>How the record with this id was last replaced or deleted.</summary>
    public HistoryEntry? EndOf(RecordKind kind, int id) =>
        _ends.Count > 0 && _ends.TryGetValue(Key(kind, id), out var end) ? end : below?.EndOf(kind, id);

    /// <summary>The modifies of this id that still decide an attribute, oldest first.</summary>
    public HistoryEntry[] PatchesOf(RecordKind kind, int id) =>
        _patches.Count > 0 && _patches.TryGetValue(Key(kind, id), out var patches) ? patches : below?.PatchesOf(kind, id) ?? [];

    public void Add(in HistoryEntry entry)
    {
        if (entry.Patch is null)
        {
            if (EndOf(entry.Kind, entry.Id) is not { } known || known.StampMs <= entry.StampMs)
            {
                _ends[Key(entry.Kind, entry.Id)] = entry;
            }

            return;
        }

        if (PatchesOf(entry.Kind, entry.Id).Length == 0)
        {
            _patches[Key(entry.Kind, entry.Id)] = [entry];
            return;
        }

        // Dropping a patch that newer ones override in full keeps the list no longer than the number of attributes.
        var decided = new HashSet<RecordField>();
        _patches[Key(entry.Kind, entry.Id)] =
        [
            .. PatchesOf(entry.Kind, entry.Id)
                .Append(entry)
                .OrderBy(p => p.StampMs)
                .Reverse()
                .Where(p => p.Patch!.Values.Keys.Aggregate(false, (decides, field) => decided.Add(field) | decides))
                .Reverse(),
        ];
    }

    public void Forget(HistoryEntry entry)
    {
        long key = Key(entry.Kind, entry.Id);
        if (entry.Patch is null)
        {
            if (_ends.TryGetValue(key, out var end) && end == entry)
            {
                _ends.Remove(key);
            }
        }
        else if (_patches.Remove(key, out var patches) && patches.Where(p => p != entry).ToArray() is [_, ..] rest)
        {
            _patches[key] = rest;
        }
    }

    private static long Key(RecordKind kind, int id) => ((long)kind << 32) | (uint)id;
}
