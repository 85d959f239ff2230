namespace Lsms.Npac;

/// <summary>The checks of the <see cref="StoreContract"/>, each named for its rule.</summary>
internal static class ContractChecks
{
    private static readonly DateTimeOffset Start = new(2026, 6, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly SubscriptionVersion First = Sv(int.MaxValue, 1);
    private static readonly SubscriptionVersion Second = Sv(int.MinValue, 3);
    private static readonly Spid Holder = Spid.Parse("0101");
    private static readonly NpaNxxRecord Code = new()
    {
        Id = 7,
        NpaNxx = First.Tn.NpaNxx,
        Spid = Holder,
        CreationTime = Start,
        EffectiveTime = Start,
    };
    private static readonly LrnRecord Switch = new()
    {
        Id = 8,
        Lrn = First.Routing.Lrn,
        Spid = First.Routing.Spid,
        CreationTime = Start,
    };

    public static Dictionary<string, Func<ContractStore, Task>> All { get; } =
        new()
        {
            ["Every attribute of every kind reads back"] = ReadsBackAsync,
            ["A change can be repeated"] = RepeatsAsync,
            ["Newer wins by time, not by id or arrival"] = store => EndsAsync(store, [Put(Second, 3), Put(First, 1)], Second),
            ["A late create does not bring back a deleted record"] = store =>
                EndsAsync(store, [Delete(First.Key, 2), Put(First, 1)]),
            ["A late create does not undo a delete that had only its id"] = store =>
                EndsAsync(store, [Delete(IdOf(First), 2), Put(First, 1)]),
            ["A create replaces the number's earlier SV"] = store => EndsAsync(store, [Put(First, 1), Put(Second, 3)], Second),
            ["A late delete of the earlier SV leaves the newer alone"] = store =>
                EndsAsync(store, [Put(First, 1), Put(Second, 3), Delete(First.Key, 2)], Second),
            ["A delete that names a TN removes an older SV"] = store => EndsAsync(store, [Put(First, 1), Delete(Second.Key, 4)]),
            ["A delete may have only an id"] = store => EndsAsync(store, [Put(First, 1), Delete(IdOf(First), 2)]),
            ["A whole record is stored whatever its reason"] = store =>
                EndsAsync(store, [Put(First with { DownloadReason = DownloadReason.Modified }, 1)], First),
            ["Each attribute takes its newest value"] = store =>
                EndsAsync(
                    store,
                    [
                        Put(First, 1),
                        Modify(RecordField.BillingId, "new", 4),
                        Modify(RecordField.BillingId, "old", 3),
                        Modify(RecordField.EndUserLocationType, "01", 2),
                    ],
                    First with
                    {
                        BillingId = "new",
                        EndUserLocationType = "01",
                    }
                ),
            ["A modify of an unknown id asks for the record"] = async store =>
            {
                await store.ExpectAsync(Modify(RecordField.BillingId, "1", 2), ChangeOutcome.NeedsRecord);
                await store.HoldsAsync();
            },
            ["A correction replaces a record that was activated later"] = store =>
                EndsAsync(store, [Put(Second, 3), Put(First, 5) with { IsAuthoritative = true }], First),
            ["Deleting network data purges no SV"] = store =>
                EndsAsync(
                    store,
                    [Put(Code, 0), Put(Switch, 0), Put(First, 1), Delete(Code.Key, 2), Delete(Switch.Key, 2)],
                    First
                ),
            ["A code can be deleted and created with the same id"] = store =>
                EndsAsync(
                    store,
                    [Put(Code, 0), Delete(IdOf(Code), 1), Put(Code with { EffectiveTime = At(9) }, 1)],
                    Code with
                    {
                        EffectiveTime = At(9),
                    }
                ),
            ["A migration takes pseudo-LRN SVs along with their code"] = store =>
                EndsAsync(
                    store,
                    [
                        Put(Code, 0),
                        Put(First with { Routing = new(Lrn.Pseudo, Holder) }, 1),
                        new MigrationChange(Code.Key, Holder, Switch.Spid, At(2)),
                    ],
                    Code with
                    {
                        Spid = Switch.Spid,
                    },
                    First with
                    {
                        Routing = new(Lrn.Pseudo, Switch.Spid),
                    }
                ),
            ["Regions have their own ids"] = async store =>
            {
                await store.Store.ApplyAsync(new(Region.Canada, [Put(First, 1)]));
                await store.ApplyAsync(Delete(IdOf(First), 2));
                await store.HoldsAsync(Region.Canada, First);
            },
            ["Cursors are set, and follow downloads only without a gap"] = MovesCursorsAsync,
        };

    private static DateTimeOffset At(int minutes) => Start.AddMinutes(minutes);

    private static SubscriptionVersion Sv(int id, int minutes) =>
        new()
        {
            Id = id,
            Tn = new(3125550142),
            Routing = new(new(7735550000), Spid.Parse("5678")),
            ActivationTime = At(minutes),
        };

    private static RecordKey IdOf(NpacRecord record) => new(record.Key.Kind, record.Key.Id, null);

    private static PutChange Put(NpacRecord record, int minutes) => new(record, At(minutes));

    private static DeleteChange Delete(RecordKey key, int minutes) => new(key, DownloadReason.Delete, At(minutes));

    private static ModifyChange Modify(RecordField field, string value, int minutes) =>
        new(IdOf(First), RecordPatch.Empty.With(field, value), At(minutes));

    private static async Task EndsAsync(ContractStore store, Change[] changes, params NpacRecord[] expected)
    {
        await store.ApplyAsync(changes);
        await store.HoldsAsync(expected);
    }

    private static async Task ReadsBackAsync(ContractStore store)
    {
        var pair = new DpcSsn(new(1, 2, 3), 4);
        var routing = First.Routing with
        {
            Class = pair,
            Lidb = new(new(5, 6, 7), null),
            Isvm = new(null, 0),
            Cnam = pair,
            Wsmsc = pair,
        };
        var optional = new OptionalData
        {
            AltSpid = Holder,
            LastAltSpid = Switch.Spid,
            AltEndUserLocationValue = "1",
            AltEndUserLocationType = "2",
            AltBillingId = "3",
            VoiceUri = "sip:a@example.com",
            MmsUri = "mms:b",
            SmsUri = "sms:c",
        };
        NpacRecord[] records =
        [
            new ServiceProvider
            {
                Spid = Holder,
                Name = "Télé <\"'|>",
                Type = ProviderType.Wireless,
            },
            Code with
            {
                ModifiedTime = At(1),
            },
            Switch,
            new NpaNxxXRecord
            {
                Id = 9,
                NpaNxxX = First.Tn.NpaNxxX,
                Spid = Holder,
                CreationTime = Start,
                EffectiveTime = At(5),
            },
            First with
            {
                Routing = routing,
                LnpType = LnpType.IntraProvider,
                SvType = SvType.Voip,
                OptionalData = optional,
                BillingId = "0042",
                EndUserLocationValue = "60601",
                EndUserLocationType = "00",
            },
            Second with
            {
                Tn = new(First.Tn.Value + 1),
            },
            new NumberPoolBlock
            {
                Id = 10,
                NpaNxxX = First.Tn.NpaNxxX,
                Routing = routing,
                ActivationTime = Start,
                SvType = SvType.Wireline,
                OptionalData = optional,
            },
        ];
        await store.Store.ApplyAsync(new(Region.Midwest, [.. records.Reverse().Select(record => Put(record, 5))]));
        await store.HoldsAsync(records);
        store.Require(
            await store.Store.ReadAsync(Region.Midwest, RecordRange.Of(First.Key)).CountAsync() == 1,
            "a range of one number does not give one record"
        );
    }

    private static async Task RepeatsAsync(ContractStore store)
    {
        foreach (var change in (Change[])[Put(First, 1), Modify(RecordField.BillingId, "1", 2), Delete(First.Key, 3)])
        {
            await store.ExpectAsync(change, ChangeOutcome.Applied);
            await store.ExpectAsync(change, ChangeOutcome.Unchanged, ChangeOutcome.Stale);
        }
    }

    private static async Task MovesCursorsAsync(ContractStore store)
    {
        var cursors = new Dictionary<DataType, RecoveryCursor>
        {
            [DataType.Network] = new(At(1), CursorGap.None),
            [DataType.SubscriptionVersions] = new(At(1), CursorGap.Suspended),
            [DataType.Blocks] = new(At(9), CursorGap.None),
        };
        await store.Store.ApplyAsync(new(Region.Midwest, []) { Cursors = cursors });
        await store.Store.ApplyAsync(
            new(Region.Midwest, []) { DownloadedThrough = DataTypes.All.ToDictionary(type => type, _ => At(5)) }
        );
        cursors[DataType.Network] = new(At(5), CursorGap.None);
        var held = await store.Store.GetCursorsAsync(Region.Midwest);
        store.Require(
            held.ToHashSet().SetEquals(cursors),
            $"the cursors are {string.Join(", ", held)}, not {string.Join(", ", cursors)}"
        );
    }
}
