namespace Lsms.Client.Messages;

/// <summary>One page of a query.</summary>
public sealed record QueryReply(IReadOnlyList<QueryResult> Results) : Reply
{
    /// <summary>How many more records match. Null if the NPAC does not say: ask again until a page is empty.</summary>
    public int? Remaining { get; init; }
}
