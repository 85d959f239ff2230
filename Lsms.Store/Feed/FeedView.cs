using Lsms.Store.Disk;
using Lsms.Store.Splits;
using Lsms.Store.Tables;

namespace Lsms.Store.Feed;

/// <summary>A subscriber's settings, ready to filter records and translate their point codes.</summary>
internal sealed class FeedView
{
    private readonly HashSet<Region> _regions;
    private readonly HashSet<RecordKind> _kinds;
    private readonly HashSet<NpaNxx> _codes;
    private readonly HashSet<Spid> _providers;
    private readonly Dictionary<NpaNxx, PointCodeSet> _defaults;
    private readonly Dictionary<Lrn, PointCodeSet> _overrides;

    public FeedView(FeedSettings settings)
    {
        (_regions, _kinds, _codes, _providers) = (
            [.. settings.Regions],
            [.. settings.Kinds],
            [.. settings.Codes],
            [.. settings.Providers]
        );
        (_defaults, _overrides) = (settings.DefaultPointCodes.ToDictionary(), settings.OverridePointCodes.ToDictionary());
        var writer = new ByteWriter();
        IEnumerable<long>[] filters =
        [
            _regions.Select(r => (long)RecordValue.Defined(r)),
            _kinds.Select(k => (long)RecordValue.Defined(k)),
            _codes.Select(c => (long)c.Value),
            _providers.Select(p => (long)p.Number),
        ];
        Array.ForEach(filters, filter => writer.List([.. filter.Order()], writer.Number));
        writer.List([.. _defaults.OrderBy(pair => pair.Key.Value)], pair => Write(writer, pair.Key.Value, pair.Value));
        writer.List([.. _overrides.OrderBy(pair => pair.Key.Value)], pair => Write(writer, pair.Key.Value, pair.Value));
        Bytes = writer.Written.ToArray();
    }

    /// <summary>The settings as they are stored. Equal settings give equal bytes.</summary>
    public byte[] Bytes { get; }

    public static IEnumerable<RegionRange> Everything =>
        Enum.GetValues<Region>()
            .SelectMany(region => RegionState.Kinds.Select(kind => new RegionRange(region, RecordRange.All(kind))));

    public static FeedView Read(ByteReader reader) =>
        new(
            new FeedSettings
            {
                Regions = reader.List(() => (Region)reader.Int()),
                Kinds = reader.List(() => (RecordKind)reader.Int()),
                Codes = reader.List(() => new NpaNxx(reader.Int())),
                Providers = reader.List(() => new Spid(reader.Int())),
                DefaultPointCodes = reader.List(() => (new NpaNxx(reader.Int()), ReadSet(reader))).ToDictionary(),
                OverridePointCodes = reader.List(() => (new Lrn(reader.Number()), ReadSet(reader))).ToDictionary(),
            }
        );

    /// <summary>The parts of a range in which this subscriber can have records.</summary>
    public IEnumerable<RegionRange> Narrow(RegionRange part) =>
        !Passes(_regions, part.Region) || !Passes(_kinds, part.Range.Kind) ? []
        : _codes.Count == 0 ? [part]
        : InCodes(part, _codes);

    /// <summary>The ranges in which other settings may give other records.</summary>
    public IEnumerable<RegionRange> Differences(FeedView other)
    {
        bool onlyCodesDiffer =
            _providers.SetEquals(other._providers)
            && _overrides.ToHashSet().SetEquals(other._overrides)
            && _codes.Count == 0 == (other._codes.Count == 0);
        NpaNxx[] codes =
        [
            .. _codes
                .Except(other._codes)
                .Union(other._codes.Except(_codes))
                .Union(_defaults.Except(other._defaults).Concat(other._defaults.Except(_defaults)).Select(pair => pair.Key)),
        ];
        return Everything.SelectMany(part =>
            (Narrow(part).Any(), other.Narrow(part).Any()) switch
            {
                (true, true) => !onlyCodesDiffer ? [part]
                : HasCodes(part.Range.Kind) ? InCodes(part, codes)
                : [],
                _ => Narrow(part).Concat(other.Narrow(part)),
            }
        );
    }

    public PointCodeSet? DefaultsOf(RecordKey key) =>
        _defaults.Count > 0 && DataTypes.CodeOf(key) is { } code ? _defaults.GetValueOrDefault(code) : null;

    /// <summary>A record as this subscriber gets it, or null if it does not.</summary>
    public NpacRecord? Show(Region region, NpacRecord? record) =>
        record is null
        || !Passes(_regions, region)
        || !Passes(_kinds, record.Key.Kind)
        || (_codes.Count > 0 && DataTypes.CodeOf(record.Key) is { } code && !_codes.Contains(code))
            ? null
        : record is not RoutingRecord route ? record
        : !Passes(_providers, route.Routing.Spid) ? null
        : _defaults.Count + _overrides.Count == 0 ? route
        : route with { Routing = Translate(route.Routing, route.Key) };

    public Route Show(Route route) =>
        route is { Routing: { } routing, Region: { } region, RecordId: { } id } && _defaults.Count + _overrides.Count > 0
            ? new(
                route.Tn,
                route.Result,
                region,
                Translate(routing, RecordKey.For(route.Tn, null)),
                id,
                route.DeleteReason.GetValueOrDefault()
            )
            : route;

    private static bool Passes<T>(HashSet<T> filter, T value) => filter.Count == 0 || filter.Contains(value);

    private static bool HasCodes(RecordKind kind) => kind is not (RecordKind.Provider or RecordKind.Lrn);

    private static IEnumerable<RegionRange> InCodes(RegionRange part, IEnumerable<NpaNxx> codes)
    {
        var (kind, first, last) = (part.Range.Kind, part.Range.First, part.Range.Last);
        long perCode = kind switch
        {
            RecordKind.NpaNxx => 1,
            RecordKind.NpaNxxX => 10,
            _ => SplitList.PerCode(kind),
        };
        return !HasCodes(kind)
            ? [part]
            : codes
                .Select(code =>
                    (First: Math.Max(first, code.Value * perCode), Last: Math.Min(last, ((code.Value + 1) * perCode) - 1))
                )
                .Where(range => range.First <= range.Last)
                .Order()
                .Select(range => part with { Range = new(kind, range.First, range.Last) });
    }

    private static void Write(ByteWriter writer, long key, PointCodeSet set) =>
        Array.ForEach([key, set.Class.Bits, set.Lidb.Bits, set.Isvm.Bits, set.Cnam.Bits, set.Wsmsc.Bits], writer.Number);

    private static PointCodeSet ReadSet(ByteReader reader)
    {
        return new()
        {
            Class = Next(),
            Lidb = Next(),
            Isvm = Next(),
            Cnam = Next(),
            Wsmsc = Next(),
        };

        DpcSsn Next() => new() { Bits = reader.Number() };
    }

    private Routing Translate(Routing own, RecordKey key)
    {
        var (over, under) = (_overrides.GetValueOrDefault(own.Lrn), DefaultsOf(key));
        return own with
        {
            Class = Pick(over?.Class, own.Class, under?.Class),
            Lidb = Pick(over?.Lidb, own.Lidb, under?.Lidb),
            Isvm = Pick(over?.Isvm, own.Isvm, under?.Isvm),
            Cnam = Pick(over?.Cnam, own.Cnam, under?.Cnam),
            Wsmsc = Pick(over?.Wsmsc, own.Wsmsc, under?.Wsmsc),
        };

        static DpcSsn Pick(DpcSsn? over, DpcSsn own, DpcSsn? under) =>
            over is { Dpc: not null } first ? first
            : own.Dpc is null && under is { Dpc: not null } last ? last
            : own;
    }
}
