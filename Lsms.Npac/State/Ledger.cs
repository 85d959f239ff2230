namespace Lsms.Npac.State;

/// <summary>Every record of one kind that the NPAC ever had, by number.</summary>
internal sealed class Ledger
{
    private readonly SortedSet<long> _numbers = [];
    private readonly Dictionary<long, List<Entry>> _byNumber = [];
    private readonly Dictionary<int, Entry> _byId = [];

    public Entry Add(Entry entry)
    {
        if (_numbers.Add(entry.Number))
        {
            _byNumber[entry.Number] = [];
        }

        _byNumber[entry.Number].Add(entry);
        return _byId[entry.Key.Id.GetValueOrDefault()] = entry;
    }

    public void Remove(Entry entry) => _byNumber[entry.Number].Remove(entry);

    public Entry? ById(int id) => _byId.GetValueOrDefault(id);

    public IReadOnlyList<Entry> At(long number) => _byNumber.GetValueOrDefault(number) ?? [];

    /// <summary>The record in force, not counting the pooled SV that stands in for a block.</summary>
    public Entry? InForce(long number) => At(number).LastOrDefault(entry => entry is { Phase: Phase.InForce, IsPooled: false });

    /// <summary>By rising number and id.</summary>
    public IEnumerable<Entry> In(RecordRange range) =>
        _numbers
            .GetViewBetween(range.First, range.Last)
            .SelectMany(number =>
                _byNumber[number] is { Count: > 1 } several
                    ? several.OrderBy(entry => entry.Key.Id)
                    : _byNumber[number].AsEnumerable()
            );
}
