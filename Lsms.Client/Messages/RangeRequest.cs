using Lsms.Store;

namespace Lsms.Client.Messages;

/// <summary>Asks, in recovery mode, for the data that meets every criterion given. It is answered by <see cref="RecoveryReply"/>.</summary>
public sealed record RangeRequest(DataType DataType) : Message
{
    /// <summary>The time of the last activity. With it, deletes are included.</summary>
    public TimeRange? Times { get; init; }

    /// <summary>The numbers, such as a TN range or a block range.</summary>
    public RecordRange? Numbers { get; init; }

    /// <summary>The provider, for its own record and its network data.</summary>
    public Spid? Spid { get; init; }
}
