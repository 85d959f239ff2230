using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Lsms.Client;

/// <summary>Who a client is, what its NPAC profile has on, and how patient it is.</summary>
public sealed record LsmsClientOptions
{
    /// <summary>The provider's four-character id.</summary>
    public required string Spid { get; init; }

    /// <summary>The region. Use one client for each; they can share a store.</summary>
    public required Region Region { get; init; }

    /// <summary>Whether the NPAC keeps a SWIM list for this LSMS. If not, a CMIP client recovers by time range. The default is true.</summary>
    public bool UsesSwim { get; init; } = true;

    /// <summary>Whether the LSMS takes blocks (EDR), and not a thousand pooled SVs for each. The default is true.</summary>
    public bool UsesBlocks { get; init; } = true;

    /// <summary>Whether the client ends suspend mode after recovering, or leaves that to NPAC staff. The default is true.</summary>
    public bool EndsSuspendMode { get; init; } = true;

    /// <summary>The codes that the NPAC filters for this LSMS. Queries still show them, so recovery by query must skip them.</summary>
    public IReadOnlyCollection<NpaNxx> FilteredCodes { get; init; } = [];

    /// <summary>How long any reply may take before the association is aborted. The default is 2 minutes.</summary>
    public TimeSpan RequestTimeout { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>How long the NPAC may be quiet before it is sent a heartbeat. The default is 15 minutes.</summary>
    public TimeSpan HeartbeatInterval { get; init; } = TimeSpan.FromMinutes(15);

    /// <summary>The first wait between binds. It doubles, with jitter. The default is 1 second.</summary>
    public TimeSpan ReconnectDelay { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>The longest wait between binds. The default is 1 minute.</summary>
    public TimeSpan MaxReconnectDelay { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The wait after what only a person can fix: access denied, or an incomplete recovery. The default is 15 minutes.</summary>
    public TimeSpan OperatorRetryDelay { get; init; } = TimeSpan.FromMinutes(15);

    /// <summary>How many messages may wait for the store before the NPAC is made to wait. The default is 1,000.</summary>
    public int MaxQueuedMessages { get; init; } = 1000;

    /// <summary>How many requests may be unanswered before the next one waits. The default is 100.</summary>
    public int MaxUnansweredRequests { get; init; } = 100;

    /// <summary>Whether phone numbers may appear in logs. The default is false.</summary>
    public bool LogPhoneNumbers { get; init; }

    /// <summary>The clock for timeouts and waits.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Where the client logs.</summary>
    public ILoggerFactory LoggerFactory { get; init; } = NullLoggerFactory.Instance;

    internal SerialScheduler? Scheduler { get; init; }

    internal Func<double>? Jitter { get; init; }

    internal void Validate()
    {
        Require(Lsms.Spid.TryParse(Spid, out _), nameof(Spid), "four letters or digits");
        Require(Enum.IsDefined(Region), nameof(Region), "one of the eight regions");
        Require(MaxQueuedMessages > 0, nameof(MaxQueuedMessages), "at least 1");
        Require(MaxUnansweredRequests > 0, nameof(MaxUnansweredRequests), "at least 1");
        RequireTime(RequestTimeout, nameof(RequestTimeout));
        RequireTime(HeartbeatInterval, nameof(HeartbeatInterval));
        RequireTime(ReconnectDelay, nameof(ReconnectDelay));
        RequireTime(MaxReconnectDelay, nameof(MaxReconnectDelay));
        RequireTime(OperatorRetryDelay, nameof(OperatorRetryDelay));
    }

    private static void RequireTime(TimeSpan time, string name) =>
        Require(time > TimeSpan.Zero && time <= TimeSpan.FromDays(1), name, "more than zero and at most a day");

    private static void Require(bool holds, string name, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException($"{name} must be {rule}.");
        }
    }
}
