namespace Lsms.Client.Messages;

/// <summary>Confirms the end of a data type's SWIM recovery.</summary>
public sealed record SwimResultsReply : Reply
{
    /// <summary>When the list overflowed, if it did. What came later must be recovered by time range.</summary>
    public DateTimeOffset? StopTime { get; init; }
}
