using Lsms.Store;

namespace Lsms.Client.Messages;

/// <summary>A live create, modify or delete of one record or of a range. Success means that it is durable.</summary>
public sealed record Download(IReadOnlyList<Change> Changes) : Message;
