namespace Lsms.Npac;

/// <summary>The NPAC's limits, timers and regional settings. They may be changed at any time. The defaults are provisional.</summary>
public sealed class NpacTunables
{
    /// <summary>
    /// Whether the region has other LSMSs, outside the test, that always succeed. Without them a broadcast fails, and is
    /// undone, when every LSMS of the test fails it. The default is true.
    /// </summary>
    public bool AssumesOtherLsms { get; set; } = true;

    /// <summary>The longest time range of a recovery request. The default is 60 minutes.</summary>
    public TimeSpan MaxDownloadDuration { get; set; } = TimeSpan.FromMinutes(60);

    /// <summary>The most records in the answer to a recovery request by time or range. The default is 10,000.</summary>
    public int MaxDownloadRecords { get; set; } = 10_000;

    /// <summary>The most notifications in the answer to a recovery request. The default is 2,000.</summary>
    public int MaxDownloadNotifications { get; set; } = 2000;

    /// <summary>The most records in one SWIM answer; beyond it comes <c>swim-more-data</c>. The default is 10,000.</summary>
    public int LinkedRepliesMaximum { get; set; } = 10_000;

    /// <summary>The most records in one reply; beyond it replies are linked. The default is 50.</summary>
    public int BlockingFactor { get; set; } = 50;

    /// <summary>The most entries on a SWIM list; beyond it comes a stop-time. The default is 50,000.</summary>
    public int SwimMaximum { get; set; } = 50_000;

    /// <summary>The most SVs in the reply to a query. The default is 50.</summary>
    public int MaxSubscriptionQuery { get; set; } = 50;

    /// <summary>The largest reply to an XML query, at 400 bytes a record. The default is 1,000,000.</summary>
    public int MaxQueryReplyBytes { get; set; } = 1_000_000;

    /// <summary>Which ends of a time range count. The default is both.</summary>
    public TimeRangeEdges TimeRangeEdges { get; set; }

    /// <summary>How long an LSMS may be quiet before it is sent a heartbeat. The default is 15 minutes.</summary>
    public TimeSpan HeartbeatInterval { get; set; } = TimeSpan.FromMinutes(15);

    /// <summary>How long a heartbeat may go unanswered before the association is aborted. The default is 1 minute.</summary>
    public TimeSpan HeartbeatTimeout { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>How often a broadcast is repeated to an LSMS before it goes on the failed list. The default is 3.</summary>
    public int BroadcastRetries { get; set; } = 3;

    /// <summary>The wait for a reply before each retry. The default is 2 minutes.</summary>
    public TimeSpan RetryInterval { get; set; } = TimeSpan.FromMinutes(2);

    /// <summary>How many messages an LSMS may leave unanswered before the rest wait. The default is 100.</summary>
    public int MaxUnansweredMessages { get; set; } = 100;

    /// <summary>How long the old provider has to concur, in two windows, before a port can be activated without it. The default is 18 hours.</summary>
    public TimeSpan ConcurrenceWindows { get; set; } = TimeSpan.FromHours(18);

    /// <summary>How long the other provider has to acknowledge a cancel. The default is 18 hours.</summary>
    public TimeSpan CancellationWindows { get; set; } = TimeSpan.FromHours(18);

    /// <summary>How long only the old provider may lift a conflict. The default is 6 hours.</summary>
    public TimeSpan ConflictRestriction { get; set; } = TimeSpan.FromHours(6);

    /// <summary>How long a port may stay in conflict, or pending past its due date, before it is canceled. The default is 30 days.</summary>
    public TimeSpan PendingExpiry { get; set; } = TimeSpan.FromDays(30);

    /// <summary>Whether the region allows the pseudo-LRN. The default is true.</summary>
    public bool AllowsPseudoLrn { get; set; } = true;

    /// <summary>Whether staff may change an NPA-NXX's effective date. The default is true.</summary>
    public bool AllowsNpaNxxModification { get; set; } = true;

    /// <summary>Whether SPID migrations may be made online. The default is true.</summary>
    public bool AllowsOnlineMigration { get; set; } = true;

    /// <summary>The NPAs of the region. If there are none, any NPA is valid.</summary>
    public ISet<int> ValidNpas { get; } = new HashSet<int>();

    /// <summary>The ownership edit: a code listed here can be opened only by the provider that it is assigned to.</summary>
    public IDictionary<NpaNxx, Spid> CodeOwners { get; } = new Dictionary<NpaNxx, Spid>();

    /// <summary>The codes that fail the LATA check, as NPA-NXXs and as the start of LRNs.</summary>
    public ISet<NpaNxx> CodesWithoutLata { get; } = new HashSet<NpaNxx>();
}
