namespace Lsms.Tests.Conformance;

/// <summary>What the cases share: their region, and the words of their checks.</summary>
internal static class Plan
{
    public const NpacInterface Cmip = NpacInterface.Cmip;
    public const NpacInterface Xml = NpacInterface.Xml;

    /// <summary>The provider of the LSMS under test, and its LRN.</summary>
    public const string Own = "1234";
    public const string OwnLrn = "6305550000";

    public static NpacInterface InterfaceOf(Wire wire) => wire is Wire.Cmip or Wire.CmipOverTcp ? Cmip : Xml;

    /// <summary>A region with three more providers, an LRN for each provider, and the code 312555, which has had no port.</summary>
    public static async Task<TestRegion> StartAsync(
        Wire wire,
        LsmsProfile? profile = null,
        Func<LsmsClientOptions, LsmsClientOptions>? client = null
    )
    {
        var bench = await TestRegion.StartAsync(
            new()
            {
                Transport = (region, account) =>
                    wire is Wire.CmipOverTcp or Wire.XmlOverHttps && $"{account.Spid}" == Own
                        ? new Wires.RelayTransport(account.CreateTransport(), region.Clock)
                        : account.CreateTransport(),
                Lsms = new()
                {
                    Spid = Own,
                    Profile = (profile ?? new()) with { NpacInterface = InterfaceOf(wire) },
                    Client = client,
                },
            }
        );
        Populate(bench);
        await bench.ArrangedAsync();
        return bench;
    }

    /// <summary>Adds an LSMS on the same interface, and gives it what the region has so far.</summary>
    public static async Task<TestLsms> AddPeerAsync(this TestRegion bench, string spid = "5678")
    {
        var peer = await bench.AddLsmsAsync(new() { Spid = spid, Profile = bench.Account.Profile });
        await bench.RunAsync(peer.Account.AuditAsync);
        await bench.ArrangedAsync();
        peer.Link.Trace.Clear();
        return peer;
    }

    public static Task RunAsync(this TestRegion bench, Func<AuditRequest?, Task<AuditResult>> audit) =>
        bench.RunAsync(() => audit(null));

    public static async Task ExchangedAsync(this TestRegion bench, params string[] names)
    {
        await bench.SettleAsync();
        Assert.Equal(names, bench.Trace.Names);
        Assert.All(bench.Trace.Of<Reply>(), reply => Assert.Null(reply.Error));
    }

    public static async Task<T?> StoredAsync<T>(this TestLsms lsms, RecordKey key)
        where T : NpacRecord => (T?)await lsms.Store.GetAsync(Region.Midwest, key);

    public static Task<NpaNxxRecord?> CodeAsync(this TestLsms lsms, string npaNxx) =>
        lsms.StoredAsync<NpaNxxRecord>(RecordKey.For(NpaNxx.Parse(npaNxx), null));

    public static Task<LrnRecord?> LrnAsync(this TestLsms lsms, string lrn) =>
        lsms.StoredAsync<LrnRecord>(RecordKey.For(Lrn.Parse(lrn), null));

    public static IReadOnlyList<QueryResult> InForce(this NpacCore npac, RecordKind kind) =>
        [.. npac.Query(new RecordQuery(RecordRange.All(kind))).Where(result => result.IsInForce)];

    public static T WithAllAttributes<T>(T record)
        where T : RoutingRecord =>
        (T)(
            (RoutingRecord)record with
            {
                Routing = record.Routing with
                {
                    Class = Pair(1),
                    Lidb = Pair(2),
                    Isvm = Pair(3),
                    Cnam = Pair(4),
                    Wsmsc = Pair(5),
                },
                SvType = SvType.Wireless,
                OptionalData = new() { AltSpid = Spid.Parse("X204"), VoiceUri = "sip:<a&b>@example.com" },
            }
        );

    private static DpcSsn Pair(byte member) => new(new(1, 2, member), 0);

    private static void Populate(TestRegion bench)
    {
        var network = bench.Npac.Network;
        network.AddLrn(OwnLrn, Own);
        foreach (var (spid, lrn) in new[] { ("0101", "3125550000"), ("5678", LrnA), ("X204", LrnB) })
        {
            network.AddProvider(spid, $"Provider {spid}", ProviderType.Wireline);
            network.AddLrn(lrn, spid);
        }

        network.AddNpaNxx("312555", "0101");
    }
}
