using Lsms.Npac.Accounts;
using Lsms.Store.Splits;

namespace Lsms.Npac.State;

/// <summary>What the parts of the NPAC share. All of it is used under one lock, through <see cref="Run"/>.</summary>
internal sealed class NpacState
{
    private readonly Lock _lock = new();
    private readonly Ledger[] _ledgers = [.. Enum.GetValues<RecordKind>().Select(_ => new Ledger())];
    private int _nextId;

    public NpacState(NpacOptions options) =>
        (Options, Clock, _nextId) = (options, new(options.TimeProvider, Run), options.FirstId);

    public NpacOptions Options { get; }

    public NpacClock Clock { get; }

    public NpacTunables Tunables { get; } = new();

    public List<Account> Accounts { get; } = [];

    public Dictionary<Spid, ProviderProfile> Profiles { get; } = [];

    /// <summary>The first-port notifications and online migrations ever sent, for recovery by time.</summary>
    public List<Message> Announcements { get; } = [];

    /// <summary>The codes that have had their first port, by id.</summary>
    public HashSet<int> LiveCodes { get; } = [];

    /// <summary>The splits that have not ended.</summary>
    public List<NpaSplit> Splits { get; } = [];

    public NpacHost ActiveSite { get; set; }

    public NpacHost? DeadSite { get; set; }

    public Ledger this[RecordKind kind] => _ledgers[(int)kind];

    public T Run<T>(Func<T> work)
    {
        lock (_lock)
        {
            return work();
        }
    }

    public void Run(Action work)
    {
        lock (_lock)
        {
            work();
        }
    }

    public int NextId() => _nextId == 0 ? (_nextId = 2) - 1 : unchecked(_nextId++);

    public Entry? InForce(RecordKey key) => this[key.Kind].InForce(key.Number.GetValueOrDefault());

    public Entry Require(RecordKey key) => InForce(key) ?? throw Refusal.Because(Refusal.NotFound, $"There is no {key}.");

    /// <summary>Reads a TN or a range within one code.</summary>
    public RecordRange Resolve(string tns)
    {
        if (PhoneNumber.TryParse(tns, out var only))
        {
            return Resolve(RecordRange.Of(only, only));
        }

        int dash = tns.Length / 2;
        return
            tns.Length > 20
            && tns[dash] == '-'
            && PhoneNumber.TryParse(tns.AsSpan(0, dash), out var first)
            && PhoneNumber.TryParse(tns.AsSpan(dash + 1), out var last)
            && first.NpaNxx == last.NpaNxx
            && first.Value <= last.Value
            ? Resolve(RecordRange.Of(first, last))
            : throw Refusal.Because(Refusal.InvalidValue, $"'{tns}' is not a TN, or a range of TNs within one code.");
    }

    /// <summary>During permissive dialing a request may use either NPA, and means the new one.</summary>
    public RecordRange Resolve(RecordRange range) =>
        SplitList.PerCode(range.Kind) is > 0 and var perCode
        && Splits.Find(split =>
            split.Start <= Clock.Wall
            && split.OldCode.Value == range.First / perCode
            && split.OldCode.Value == range.Last / perCode
        )
            is { } split
            ? new(
                range.Kind,
                SplitList.Move(range.Kind, range.First, split.NewCode),
                SplitList.Move(range.Kind, range.Last, split.NewCode)
            )
            : range;

    public IEnumerable<Entry> Select(RecordQuery query)
    {
        var range = Resolve(query.Range);
        var entries = query.Id is { } id
            ? new[] { this[range.Kind].ById(id) }.OfType<Entry>().Where(entry => range.Contains(entry.Key))
            : this[range.Kind].In(range);
        return entries.Where(entry =>
            (query.Spid is null || entry.Holder == query.Spid)
            && (query.Times is not { } times || IsWithin(entry.ActivityTime, times))
        );
    }

    public bool IsWithin(DateTimeOffset? time, TimeRange range) =>
        time >= range.Start.AddSeconds(Tunables.TimeRangeEdges == TimeRangeEdges.EndOnly ? 1 : 0)
        && time < range.End.AddSeconds(Tunables.TimeRangeEdges == TimeRangeEdges.StartOnly ? 0 : 1);

    /// <summary>The SVs, blocks and NPA-NXX-Xs of a code, history included.</summary>
    public IEnumerable<Entry> Within(NpaNxx code) =>
        this[RecordKind.SubscriptionVersion]
            .In(SplitList.RangeOf(RecordKind.SubscriptionVersion, code))
            .Concat(this[RecordKind.Block].In(SplitList.RangeOf(RecordKind.Block, code)))
            .Concat(this[RecordKind.NpaNxxX].In(new(RecordKind.NpaNxxX, code.Value * 10L, (code.Value * 10L) + 9)));

    /// <summary>Every SV and block, history included.</summary>
    public IEnumerable<Entry> Routes() =>
        this[RecordKind.SubscriptionVersion]
            .In(RecordRange.All(RecordKind.SubscriptionVersion))
            .Concat(this[RecordKind.Block].In(RecordRange.All(RecordKind.Block)));
}
