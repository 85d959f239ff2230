namespace Lsms.Client;

/// <summary>A way to reach one region's NPAC.</summary>
public interface INpacTransport
{
    /// <summary>The interface that the transport speaks.</summary>
    NpacInterface NpacInterface { get; }

    /// <summary>Whether there is a backup site to turn to.</summary>
    bool HasBackup => true;

    /// <summary>Opens a channel. A transport that knows only one site uses it for both.</summary>
    /// <exception cref="IOException">The site cannot be reached.</exception>
    ValueTask<IMessageChannel> ConnectAsync(NpacHost host, CancellationToken cancellationToken);
}
