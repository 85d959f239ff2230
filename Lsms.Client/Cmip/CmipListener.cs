using System.Net;
using System.Net.Sockets;

namespace Lsms.Client.Cmip;

/// <summary>The NPAC's end: accepts TCP connections, and serves each as an association of its own.</summary>
internal sealed class CmipListener : IAsyncDisposable
{
    private const int MaxConnections = 256;

    private readonly TcpListener _listener;
    private readonly CancellationTokenSource _stopping = new();
    private readonly SemaphoreSlim _room = new(MaxConnections);
    private readonly Task _accepting;

    public CmipListener(
        IPEndPoint address,
        CmipIdentity identity,
        Func<IMessageChannel, Task> serve,
        Action<string>? refused = null
    )
    {
        _listener = new(address);
        identity.OwnKeys.Sign([]);
        try
        {
            _listener.Start();
        }
        catch (SocketException e)
        {
            throw new IOException($"Cannot listen on {address}: {e.Message}", e);
        }

        _accepting = Task.Run(() => AcceptAllAsync(identity, serve, refused));
    }

    public IPEndPoint Address => (IPEndPoint)_listener.LocalEndpoint;

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync().ConfigureAwait(false);
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Dispose();
    }

    private async Task AcceptAllAsync(CmipIdentity identity, Func<IMessageChannel, Task> serve, Action<string>? refused)
    {
        while (true)
        {
            await _room.WaitAsync(_stopping.Token).ConfigureAwait(false);
            var accepting = _listener.AcceptSocketAsync(_stopping.Token).AsTask();
            await ((Task)accepting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _ = ServeAsync(accepting);
        }

        async Task ServeAsync(Task<Socket> accepted)
        {
            try
            {
                var socket = await accepted.ConfigureAwait(false);
                socket.NoDelay = true;
                await using var connection = new OsiConnection(new NetworkStream(socket, ownsSocket: true), identity.Clock);
                using var onStop = _stopping.Token.Register(socket.Dispose);
                await connection.Transport.AcceptAsync(_stopping.Token).ConfigureAwait(false);
                await serve(new CmipChannel(connection, identity) { Refused = refused }).ConfigureAwait(false);
            }
            catch (Exception e) when (!_stopping.IsCancellationRequested)
            {
                refused?.Invoke(e.Message);
            }
            finally
            {
                _room.Release();
            }
        }
    }
}
