namespace Lsms.Tests.Support;

/// <summary>Short ways to write records, changes and times.</summary>
internal static class Sample
{
    public const string Tn = "3125550142";
    public const string LrnA = "7735550000";
    public const string LrnB = "8725550000";

    public static readonly DateTimeOffset Start = new(2026, 6, 1, 0, 0, 0, TimeSpan.Zero);

    public static DateTimeOffset At(double minutes) => Start.AddMinutes(minutes);

    public static SubscriptionVersion Sv(int id, string tn = Tn, string lrn = LrnA, string spid = "5678", double activated = 0) =>
        new()
        {
            Id = id,
            Tn = PhoneNumber.Parse(tn),
            Routing = new(Lrn.Parse(lrn), Spid.Parse(spid)),
            ActivationTime = At(activated),
        };

    public static NumberPoolBlock Block(int id, string npaNxxX = "3125550", string lrn = LrnB, string spid = "X204") =>
        new()
        {
            Id = id,
            NpaNxxX = NpaNxxX.Parse(npaNxxX),
            Routing = new(Lrn.Parse(lrn), Spid.Parse(spid)),
            ActivationTime = Start,
        };

    public static NpaNxxRecord Code(int id, string npaNxx = "312555", string spid = "0101") =>
        new()
        {
            Id = id,
            NpaNxx = NpaNxx.Parse(npaNxx),
            Spid = Spid.Parse(spid),
            CreationTime = Start,
            EffectiveTime = Start,
        };

    public static PutChange Put(NpacRecord record, double minutes = 0) => new(record, At(minutes));

    public static DeleteChange Delete(RecordKey key, double minutes, DownloadReason reason = DownloadReason.Delete) =>
        new(key, reason, At(minutes));

    public static ModifyChange Modify(RecordKey key, RecordField field, string? value, double minutes) =>
        new(key, RecordPatch.Empty.With(field, value), At(minutes));

    public static RecordKey SvId(int id) => RecordKey.ForId(RecordKind.SubscriptionVersion, id);

    public static RecordRange Tns(string first, string? last = null) =>
        RecordRange.Of(PhoneNumber.Parse(first), PhoneNumber.Parse(last ?? first));

    public static RecordRange Blocks(string first, string last) =>
        RecordRange.OfBlocks(NpaNxxX.Parse(first), NpaNxxX.Parse(last));

    public static string Range(long first, int count) => $"{first}-{first + count - 1}";

    public static IEnumerable<Change> ManySvs(int count, long firstTn = 3125550000, int step = 1, double minutes = 0) =>
        Enumerable.Range(0, count).Select(i => Put(Sv(i + 1, $"{firstTn + ((long)i * step)}"), minutes));

    public static async Task<ChangeOutcome[]> ApplyAsync(this RoutingStore store, params IEnumerable<Change> changes) =>
        [.. await store.ApplyAsync(new ChangeBatch(Region.Midwest, [.. changes]))];

    public static string RouteOf(this RoutingStore store, string tn = Tn) => store.Lookup(PhoneNumber.Parse(tn)).ToString();

    public static long CountOf(this RoutingStore store, RecordKind kind = RecordKind.SubscriptionVersion) =>
        store.GetStatus().Sum(region => region.Counts[kind]);

    public static async Task<List<NpacRecord>> AllAsync(this IRoutingStore store, Region region = Region.Midwest) =>
        await Enum.GetValues<RecordKind>()
            .ToAsyncEnumerable()
            .SelectMany(kind => store.ReadAsync(region, RecordRange.All(kind)))
            .ToListAsync();
}
