using Lsms.Store;

namespace Lsms.Client.Messages;

/// <summary>Reports that the last SWIM answer of a data type is durable. It is answered by <see cref="SwimResultsReply"/>.</summary>
public sealed record SwimResults(DataType DataType, int ActionId) : Message;
