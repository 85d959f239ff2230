namespace Lsms.Postgres;

/// <summary>The table of one kind of record. Its first two columns are the region and the number.</summary>
internal sealed record Table(RecordKind Kind, string Name, string Number, Table.Column[] Columns)
{
    private static readonly Column Id = Whole<NpacRecord>("id", r => r.Key.Id);
    private static readonly Column Holder = Text<NpacRecord>("spid", r => RecordFields.HolderOf(r).ToString());
    private static readonly Column Created = Time<NetworkRecord>("created", r => r.CreationTime);
    private static readonly Column[] Numbering =
    [
        Id,
        Holder,
        Created,
        Time<NumberingRecord>("effective", r => r.EffectiveTime),
        Time<NumberingRecord>("modified", r => r.ModifiedTime),
    ];

    private static readonly Column[] Routing =
    [
        Id,
        new("lrn", "bigint", (rows, r) => rows.Write(((RoutingRecord)r).Routing.Lrn.Value)),
        Holder,
        .. Pair("class", r => r.Class),
        .. Pair("lidb", r => r.Lidb),
        .. Pair("isvm", r => r.Isvm),
        .. Pair("cnam", r => r.Cnam),
        .. Pair("wsmsc", r => r.Wsmsc),
        Time<RoutingRecord>("activated", r => r.ActivationTime),
        Whole<RoutingRecord>("sv_type", r => (int?)r.SvType),
        .. Texts(RecordField.AltSpid, RecordField.SmsUri),
    ];

    /// <summary>In the order of <see cref="RecordKind"/>.</summary>
    public static Table[] All { get; } =
    [
        new(
            RecordKind.Provider,
            "provider",
            "number",
            [Holder, Text<ServiceProvider>("name", r => r.Name), Whole<ServiceProvider>("type", r => (int?)r.Type)]
        ),
        new(RecordKind.NpaNxx, "npa_nxx", "npa_nxx", Numbering),
        new(RecordKind.Lrn, "lrn", "lrn", [Id, Holder, Created]),
        new(RecordKind.NpaNxxX, "npa_nxx_x", "npa_nxx_x", Numbering),
        new(
            RecordKind.SubscriptionVersion,
            "sv",
            "tn",
            [
                .. Routing,
                Whole<SubscriptionVersion>("lnp_type", r => (int)r.LnpType),
                .. Texts(RecordField.EndUserLocationValue, RecordField.BillingId),
            ]
        ),
        new(RecordKind.Block, "block", "npa_nxx_x", Routing),
    ];

    /// <summary>The text that <see cref="RecordChecksum"/> hashes, in SQL.</summary>
    public string ChecksumText =>
        $"array_to_string(ARRAY[{string.Join(", ", Routing[..13].Select(column => column.Name).Prepend(Number).Select(name => $"{name}::text"))}], '|', '')";

    private static Column[] Pair(string service, Func<Routing, DpcSsn> pair) =>
        [
            Whole<RoutingRecord>($"{service}_dpc", r =>
                pair(r.Routing).Dpc is { } dpc ? (dpc.Network * 1_000_000) + (dpc.Cluster * 1000) + dpc.Member : null
            ),
            Whole<RoutingRecord>($"{service}_ssn", r => pair(r.Routing).Ssn),
        ];

    private static IEnumerable<Column> Texts(RecordField first, RecordField last) =>
        RecordFields
            .All.Where(field => field >= first && field <= last)
            .Select(field => Text<NpacRecord>(StoreJson.NameOf(field).Replace('-', '_'), r => RecordFields.Get(r, field)));

    private static Column Whole<T>(string name, Func<T, int?> read)
        where T : NpacRecord => new(name, "integer", (rows, r) => rows.Write(read((T)r)));

    private static Column Time<T>(string name, Func<T, DateTimeOffset?> read)
        where T : NpacRecord => new(name, "timestamptz", (rows, r) => rows.Write(read((T)r)));

    private static Column Text<T>(string name, Func<T, string?> read)
        where T : NpacRecord => new(name, "text", (rows, r) => rows.Write(read((T)r)));

    internal sealed record Column(string Name, string Type, Action<CopyRows, NpacRecord> Write);
}
