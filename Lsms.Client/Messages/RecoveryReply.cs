using Lsms.Store;

namespace Lsms.Client.Messages;

/// <summary>Recovered data. A long answer comes as linked replies, followed by an empty one that is not linked.</summary>
public sealed record RecoveryReply : Reply
{
    /// <summary>The present state of each record: whole, or as a delete.</summary>
    public IReadOnlyList<Change> Changes { get; init; } = [];

    /// <summary>The notifications.</summary>
    public IReadOnlyList<FirstPortNotification> Notifications { get; init; } = [];

    /// <summary>The id to echo once a SWIM answer is durable; null if no data was selected.</summary>
    public int? ActionId { get; init; }

    /// <summary><c>swim-more-data</c>: the list holds more, so ask again with <see cref="ActionId"/>.</summary>
    public bool MoreData { get; init; }
}
