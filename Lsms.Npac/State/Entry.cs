using Lsms.Npac.Porting;

namespace Lsms.Npac.State;

/// <summary>A record at the NPAC, with where it stands.</summary>
internal sealed class Entry(NpacRecord record, Phase phase)
{
    public NpacRecord Record { get; set; } = record;

    public Phase Phase { get; set; } = phase;

    /// <summary>The time of its last broadcast; null if it never had one.</summary>
    public DateTimeOffset? ActivityTime { get; set; }

    /// <summary>What the two providers have said of a port.</summary>
    public PortOrder? Order { get; init; }

    /// <summary>The SV that replaced or ended this one. After a port-to-original, that one has the failed list.</summary>
    public Entry? Successor { get; set; }

    /// <summary>When a deferred disconnect is due.</summary>
    public DateTimeOffset? ReleaseTime { get; set; }

    public int OpenBroadcasts { get; set; }

    /// <summary>Whether any LSMS has confirmed its last broadcast.</summary>
    public bool IsConfirmed { get; set; }

    /// <summary>Whether its last broadcast was its activation.</summary>
    public bool IsNew { get; set; }

    public List<Spid> FailedProviders { get; } = [];

    public RecordKey Key => Record.Key;

    public long Number => Key.Number.GetValueOrDefault();

    public bool IsPooled => Record is SubscriptionVersion { LnpType: LnpType.Pool };

    public bool IsPortToOriginal => Order?.IsPortToOriginal == true;

    /// <summary>Whether it stands in the way of another port of its number.</summary>
    public bool IsPendingLike => Phase is Phase.Pending or Phase.Conflict or Phase.CancelPending or Phase.Failed;

    public Entry Reporter => Successor is { IsPortToOriginal: true } && Phase == Phase.Deleted ? Successor : this;

    public Spid Holder => RecordFields.HolderOf(Record);

    public RecordStatus Status =>
        Phase switch
        {
            Phase.Pending => RecordStatus.Pending,
            Phase.Conflict => RecordStatus.Conflict,
            Phase.CancelPending => RecordStatus.CancelPending,
            Phase.Canceled => RecordStatus.Canceled,
            Phase.Failed => RecordStatus.Failed,
            Phase.Replaced => Successor is { Phase: Phase.InForce, IsNew: true, IsConfirmed: false }
                ? RecordStatus.Active
                : RecordStatus.Old,
            Phase.Deleted => Reporter is { OpenBroadcasts: > 0, IsConfirmed: false } ? RecordStatus.Sending : RecordStatus.Old,
            _ when OpenBroadcasts > 0 => RecordStatus.Sending,
            _ when ReleaseTime is not null => RecordStatus.DisconnectPending,
            _ when IsNew && FailedProviders.Count > 0 => RecordStatus.PartialFailure,
            Phase.InForce => RecordStatus.Active,
            _ => RecordStatus.Old,
        };

    public QueryResult ToResult() =>
        new(Record, Status, ActivityTime ?? DateTimeOffset.UnixEpoch)
        {
            IsPortToOriginal = IsPortToOriginal,
            FailedProviders = [.. FailedProviders],
        };

    public void End(DownloadReason reason) =>
        (Phase, ReleaseTime, Record) = (Phase.Deleted, null, Record with { DownloadReason = reason });
}
