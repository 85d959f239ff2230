using Lsms.Store;

namespace Lsms.Client;

/// <summary>A client's state at one moment.</summary>
public sealed record ClientStatus
{
    /// <summary>Where the client stands.</summary>
    public ClientState State { get; init; }

    /// <summary>The NPAC site in use, or the next to be tried.</summary>
    public NpacHost Host { get; init; }

    /// <summary>Why the client is not current, if something went wrong.</summary>
    public Exception? Error { get; init; }

    /// <summary>When a message last came from the NPAC, by the local clock.</summary>
    public DateTimeOffset? LastMessageAt { get; init; }

    /// <summary>The changes stored from live downloads since the client was made.</summary>
    public long DownloadedChanges { get; init; }

    /// <summary>The changes stored by recovery and repairs since the client was made.</summary>
    public long RecoveredChanges { get; init; }

    /// <summary>The data type being recovered.</summary>
    public DataType? Recovering { get; init; }

    /// <summary>How far a recovery by time has come, in NPAC time.</summary>
    public DateTimeOffset? RecoveredThrough { get; init; }
}
