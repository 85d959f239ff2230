namespace Lsms.Client.Messages;

/// <summary>An answer that carries no data: a confirmation or an error. Any request may be refused with one.</summary>
public record Reply : Message
{
    /// <summary>Why the request was refused; null if it succeeded.</summary>
    public NpacError? Error { get; init; }

    /// <summary>Whether more replies to the same request follow.</summary>
    public bool IsLinked { get; init; }
}
