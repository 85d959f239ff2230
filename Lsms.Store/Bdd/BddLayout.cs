using static Lsms.Store.Bdd.BddField;

namespace Lsms.Store.Bdd;

/// <summary>The fields of each kind of file, in order. Reader and writer both work from these tables.</summary>
internal static class BddLayout
{
    private static readonly BddField Id = new("id", Use.Id);
    private static readonly BddField Spid = new("SPID", Use.Spid);
    private static readonly BddField Reason = new("reason", Use.Reason);
    private static readonly BddField Created = new("creation time", Use.Born);
    private static readonly BddField Effective = new("effective time", Use.TimeText, RecordField.EffectiveTime);
    private static readonly BddField Modified = new("modified time", Use.TimeText, RecordField.ModifiedTime);
    private static readonly BddField[] Wsmsc = Pair("WSMSC", RecordField.WsmscDpc);

    private static readonly BddField[] Routing =
    [
        new("LRN", Use.Lrn),
        Spid,
        new("activation time", Use.Born),
        .. Pair("CLASS", RecordField.ClassDpc),
        .. Pair("LIDB", RecordField.LidbDpc),
        .. Pair("ISVM", RecordField.IsvmDpc),
        .. Pair("CNAM", RecordField.CnamDpc),
    ];

    // Confirmed.
    private static readonly BddField[] Sv =
    [
        Id,
        new("TN", Use.Number),
        .. Routing,
        new("end-user location value", Use.Text, RecordField.EndUserLocationValue),
        new("end-user location type", Use.Text, RecordField.EndUserLocationType),
        new("billing id", Use.Text, RecordField.BillingId),
        new("LNP type", Use.LnpType),
        Reason,
    ];

    // Provisional from here on, but for the block's second and third field.
    private static readonly BddField[] Block = [Id, new("NPA-NXX-X", Use.Number), .. Routing, .. Wsmsc, Reason];
    private static readonly BddField[] NpaNxx = [Spid, Id, new("NPA-NXX", Use.Number), Created, Effective, Reason, Modified];
    private static readonly BddField[] NpaNxxX = [Spid, Id, new("NPA-NXX-X", Use.Number), Created, Effective, Modified, Reason];
    private static readonly BddField[] Lrn = [Spid, Id, new("LRN", Use.Number), Created, Reason];

    private static readonly BddField[] Provider =
    [
        new("SPID", Use.Number),
        new("name", Use.Text, RecordField.ProviderName),
        new("type", Use.Type, RecordField.ProviderType),
    ];

    // In the order of BddColumn.
    private static readonly BddField[][] Optional =
    [
        Wsmsc,
        [new("sv-type", Use.Type, RecordField.SvType)],
        [new("alt-spid", Use.SpidText, RecordField.AltSpid)],
        [new("last-alt-spid", Use.SpidText, RecordField.LastAltSpid)],
        [new("alt-eulv", Use.Text, RecordField.AltEndUserLocationValue)],
        [new("alt-eult", Use.Text, RecordField.AltEndUserLocationType)],
        [new("alt-billing-id", Use.Text, RecordField.AltBillingId)],
        [new("voice-uri", Use.Text, RecordField.VoiceUri)],
        [new("mms-uri", Use.Text, RecordField.MmsUri)],
        [new("sms-uri", Use.Text, RecordField.SmsUri)],
        [new("activity-time", Use.ActivityTime)],
    ];

    public static string NameOf(BddColumn column) => column == BddColumn.Wsmsc ? "wsmsc" : Optional[(int)column][0].Name;

    public static bool HasColumns(RecordKind kind) => kind is RecordKind.SubscriptionVersion or RecordKind.Block;

    /// <summary>The longest form of a row.</summary>
    public static BddField[] Of(RecordKind kind, IEnumerable<BddColumn> columns) =>
        kind switch
        {
            RecordKind.SubscriptionVersion => [.. Sv, .. columns.SelectMany(column => Optional[(int)column])],
            RecordKind.Block =>
            [
                .. Block,
                .. columns.Where(c => c != BddColumn.Wsmsc).SelectMany(column => Optional[(int)column]),
            ],
            RecordKind.NpaNxx => NpaNxx,
            RecordKind.NpaNxxX => NpaNxxX,
            RecordKind.Lrn => Lrn,
            _ => Provider,
        };

    /// <summary>The form of a row without the fields that its kind may lack.</summary>
    public static BddField[] Shortest(RecordKind kind, IEnumerable<BddColumn> columns) =>
        kind switch
        {
            RecordKind.Block => [.. Of(kind, columns).Except(Wsmsc)],
            RecordKind.NpaNxx or RecordKind.Provider => Of(kind, columns)[..^1],
            _ => Of(kind, columns),
        };

    /// <summary>The optional columns that a header row names after the reason, or null if it names them some other way.</summary>
    public static BddColumn[]? NamedBy(RecordKind kind, string[] header)
    {
        string[] names = [.. header.SkipWhile(name => !Matches(name, Reason.Name)).Skip(1)];
        BddColumn[] columns =
        [
            .. names.SelectMany(name => Enum.GetValues<BddColumn>().Where(c => Matches(name, Optional[(int)c][0].Name))),
        ];
        var fields = Of(kind, columns)[Of(kind, []).Length..];
        return
            HasColumns(kind)
            && names.Length > 0
            && fields.Length == names.Length
            && names.Zip(fields).All(p => Matches(p.First, p.Second.Name))
            ? columns
            : null;
    }

    private static bool Matches(string given, string name) => given.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static BddField[] Pair(string service, RecordField dpc) =>
        [new($"{service} DPC", Use.Dpc, dpc), new($"{service} SSN", Use.Ssn, dpc + 1)];
}
