namespace Lsms.Client.Messages;

/// <summary>Something that an LSMS and the NPAC say to each other. All but a reply and an abort get a reply.</summary>
public abstract record Message
{
    private protected Message() { }

    /// <summary>Pairs a request with its replies. Each side numbers its own requests, and a retry keeps its number.</summary>
    public int InvokeId { get; init; }

    /// <summary>The sender's time. A reply from the NPAC tells of its state at this time.</summary>
    public DateTimeOffset SentAt { get; init; }
}
