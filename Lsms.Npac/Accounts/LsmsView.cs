using Lsms.Npac.State;

namespace Lsms.Npac.Accounts;

/// <summary>The NPAC's records as one LSMS's profile and filters let it see them.</summary>
internal sealed class LsmsView(Account account)
{
    private LsmsProfile Profile => account.Profile;

    public static DataType TypeOf(Message message) =>
        message is Download download ? DataTypes.Of(download.Changes[0].Key.Kind) : DataType.Notifications;

    public bool Downloads(RecordKind kind) =>
        kind is RecordKind.SubscriptionVersion or RecordKind.Block ? Profile.DownloadsRoutes : Profile.DownloadsNetworkData;

    public bool Wants(Message announcement) => announcement is not Download || Profile.OnlineMigration;

    public bool Sees(Entry entry) => Takes(entry) && !(DataTypes.CodeOf(entry.Key) is { } code && account.Filters.Contains(code));

    /// <summary>Like <see cref="Sees"/> without the filters, which ordinary queries ignore.</summary>
    public bool Takes(Entry entry) =>
        entry.Record switch
        {
            RoutingRecord { Routing.Lrn.IsPseudo: true } when !Profile.PseudoLrn && !entry.IsPortToOriginal => false,
            NumberPoolBlock => Profile.Blocks,
            NpaNxxXRecord => Profile.NpaNxxX,
            _ => !entry.IsPooled || !Profile.Blocks,
        };

    public NpacRecord Tailor(NpacRecord record) =>
        (
            record with
            {
                DownloadReason =
                    record.DownloadReason == DownloadReason.DeletePto && !Profile.DeletePto
                        ? DownloadReason.Delete
                        : record.DownloadReason,
            }
        ) switch
        {
            RoutingRecord r => r with
            {
                Routing = Profile.Wsmsc ? r.Routing : r.Routing with { Wsmsc = default },
                SvType = Profile.SvType ? r.SvType : null,
                OptionalData = Profile.OptionalData ? r.OptionalData : OptionalData.None,
            },
            ServiceProvider r when !Profile.ProviderType => r with { Type = null },
            var other => other,
        };

    /// <summary>A record as recovery and files give it; null if it is not in force and had no delete.</summary>
    public Change? Present(Entry entry) =>
        (entry.Phase, entry.ActivityTime, Tailor(entry.Record)) switch
        {
            (Phase.InForce, { } time, var record) => new PutChange(record, time),
            (Phase.Deleted, { } time, var record) => new DeleteChange(record.Key, record.DownloadReason, time)
            {
                ActivationTime = RecordFields.BirthOf(record),
            },
            _ => null,
        };

    /// <summary>Records as a live download gives them.</summary>
    public Change[] Live(Entry[] entries) =>
        [
            .. entries
                .Select(entry => Present(entry)!)
                .Select(change =>
                    change is DeleteChange delete
                        ? new DeleteChange(Name(delete.Key, entries), delete.Reason, delete.Time)
                        : change
                ),
        ];

    public Message[] Modified(Entry[] entries, Dictionary<Entry, NpacRecord> before, DateTimeOffset time)
    {
        if (entries is [{ Record: NpaNxxRecord code }] && account.IsCmip && !Profile.NpaNxxModification)
        {
            return
            [
                new Download([new DeleteChange(Name(code.Key, entries), DownloadReason.Delete, time)]),
                new Download([new PutChange(code with { DownloadReason = DownloadReason.New }, time)]),
            ];
        }

        // One message gives all its records the same values.
        return
        [
            .. entries
                .Select(entry => new ModifyChange(
                    Name(entry.Key, entries),
                    RecordPatch.Between(Tailor(before[entry]), Tailor(entry.Record)),
                    time
                ))
                .Where(change => change.Patch.Values.Count > 0)
                .GroupBy(change => change.Patch)
                .Select(same => new Download([.. same])),
        ];
    }

    /// <summary>CMIP names one record by its id alone, and a range by its TNs alone. XML gives both.</summary>
    private RecordKey Name(RecordKey key, Entry[] entries) =>
        !account.IsCmip || key.Kind == RecordKind.Provider ? key
        : entries.Length == 1 ? new(key.Kind, key.Id, null)
        : new(key.Kind, null, key.Number);
}
