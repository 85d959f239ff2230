namespace Lsms.Client.Messages;

/// <summary>Asks for one page of a query, by rising number and id. It is answered by <see cref="QueryReply"/>.</summary>
public sealed record QueryRequest(RecordQuery Query) : Message
{
    /// <summary>The last record of the page before.</summary>
    public RecordKey? After { get; init; }
}
