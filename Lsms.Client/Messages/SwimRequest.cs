using Lsms.Store;

namespace Lsms.Client.Messages;

/// <summary>Asks, in recovery mode, for what this LSMS missed of one data type. It is answered by <see cref="RecoveryReply"/>.</summary>
public sealed record SwimRequest(DataType DataType) : Message
{
    /// <summary>The id of the last reply, whose entries are now durable and may leave the NPAC's list.</summary>
    public int? ActionId { get; init; }
}
