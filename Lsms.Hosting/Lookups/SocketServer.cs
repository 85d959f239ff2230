using System.Net;
using System.Net.Sockets;

namespace Lsms.Hosting.Lookups;

/// <summary>Serves a protocol on UDP and TCP at one address. What does not come from the allow list gets no answer at all.</summary>
internal sealed class SocketServer : IAsyncDisposable
{
    private const int MaxConnections = 1024;

    private static readonly TimeSpan IdleTimeout = TimeSpan.FromMinutes(2);

    private readonly IResponder _responder;
    private readonly Predicate<IPAddress> _allows;
    private readonly TimeProvider _clock;
    private readonly Socket _tcp;
    private readonly Socket _udp;
    private readonly CancellationTokenSource _stopping = new();
    private readonly Task _serving;
    private int _connections;

    public SocketServer(IPEndPoint address, IResponder responder, Predicate<IPAddress> allows, TimeProvider clock)
    {
        (_responder, _allows, _clock) = (responder, allows, clock);
        (_tcp, _udp) = Bind(address);

        // Blocking calls on threads of their own answer datagrams much faster than the thread pool does.
        _serving = Task.WhenAll(
            Enumerable
                .Range(0, Math.Clamp(Environment.ProcessorCount / 2, 1, 8))
                .Select(_ =>
                    Task.Factory.StartNew(
                        ServeDatagrams,
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                )
                .Append(Task.Run(AcceptAllAsync))
        );
    }

    public IPEndPoint Address => (IPEndPoint)_tcp.LocalEndPoint!;

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync().ConfigureAwait(false);
        _udp.Dispose();
        _tcp.Dispose();
        await _serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static (Socket Tcp, Socket Udp) Bind(IPEndPoint address)
    {
        for (int attempt = 1; ; attempt++)
        {
            var (tcp, udp) = (
                new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp),
                new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp)
            );
            try
            {
                tcp.Bind(address);
                tcp.Listen();
                udp.ReceiveBufferSize = 1 << 20;
                udp.Bind(tcp.LocalEndPoint!);
                return (tcp, udp);
            }
            catch (SocketException e)
            {
                tcp.Dispose();
                udp.Dispose();

                // A port that was free for TCP may be taken for UDP.
                _ = address.Port == 0 && attempt < 10 ? 0 : throw new IOException($"Cannot listen on {address}: {e.Message}", e);
            }
        }
    }

    private void ServeDatagrams()
    {
        var (request, answer) = (new byte[ushort.MaxValue], new byte[2 * _responder.MaxRequestBytes]);
        var (from, known, source, isAllowed) = (
            new SocketAddress(_udp.AddressFamily),
            Array.Empty<byte>(),
            new IPEndPoint(0, 0),
            false
        );
        while (!_stopping.IsCancellationRequested)
        {
            try
            {
                int length = _udp.ReceiveFrom(request, SocketFlags.None, from);
                if (!from.Buffer.Span.SequenceEqual(known))
                {
                    (known, source) = (from.Buffer.ToArray(), (IPEndPoint)source.Create(from));
                    isAllowed = _allows(source.Address);
                }

                int port = source.Port;
                if (
                    isAllowed
                    && length <= _responder.MaxRequestBytes
                    && _responder.Answer(request.AsSpan(0, length), answer, source, isStream: false, ref port)
                        is > 0
                            and var answered
                )
                {
                    _udp.SendTo(
                        answer.AsSpan(0, answered),
                        SocketFlags.None,
                        port == source.Port ? from : new IPEndPoint(source.Address, port).Serialize()
                    );
                }
            }
            catch (SocketException)
            {
                // One peer's trouble, or the socket closing.
            }
        }
    }

    private async Task AcceptAllAsync()
    {
        while (!_stopping.IsCancellationRequested)
        {
            var accepting = _tcp.AcceptAsync(_stopping.Token).AsTask();
            await ((Task)accepting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _ = accepting.IsCompletedSuccessfully ? Task.Run(() => ServeStreamAsync(accepting.Result)) : null;
        }
    }

    private async Task ServeStreamAsync(Socket socket)
    {
        using var stream = new NetworkStream(socket, ownsSocket: true);
        try
        {
            if (
                Interlocked.Increment(ref _connections) <= MaxConnections
                && socket.RemoteEndPoint is IPEndPoint source
                && _allows(source.Address)
            )
            {
                socket.NoDelay = true;
                await AnswerAllAsync(stream, source).ConfigureAwait(false);
            }
        }
        catch (Exception e) when (e is IOException or OperationCanceledException or SocketException)
        {
            // The peer left or went idle.
        }
        finally
        {
            Interlocked.Decrement(ref _connections);
        }
    }

    private async Task AnswerAllAsync(NetworkStream stream, IPEndPoint source)
    {
        var (request, answer, filled, port) = (
            new byte[_responder.MaxRequestBytes],
            new byte[2 * _responder.MaxRequestBytes],
            0,
            0
        );
        using var idle = new CancellationTokenSource(IdleTimeout, _clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(idle.Token, _stopping.Token);
        for (int length = 0; length >= 0; length = _responder.Measure(request.AsSpan(0, filled)))
        {
            if (length == 0)
            {
                int read =
                    filled < request.Length
                        ? await stream.ReadAsync(request.AsMemory(filled), either.Token).ConfigureAwait(false)
                        : 0;
                filled += read > 0 ? read : throw new EndOfStreamException();
                continue;
            }

            await stream
                .WriteAsync(
                    answer.AsMemory(0, _responder.Answer(request.AsSpan(0, length), answer, source, isStream: true, ref port)),
                    either.Token
                )
                .ConfigureAwait(false);
            request.AsSpan(length..filled).CopyTo(request);
            filled -= length;
            idle.CancelAfter(IdleTimeout);
        }
    }
}
