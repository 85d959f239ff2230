using System.Net;
using System.Net.Sockets;

namespace Lsms.Tests.Wires;

/// <summary>Passes TCP connections on, and writes what flows as a capture file in which the server has port 102.</summary>
internal sealed class CaptureProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<byte[]> _packets = [];

    public IPEndPoint Before(IPEndPoint server)
    {
        _listener.Start();
        _ = Task.Run(() => AcceptAllAsync(server));
        return (IPEndPoint)_listener.LocalEndpoint;
    }

    public void Write(string path)
    {
        const uint RawIp = 101;
        using var file = new BinaryWriter(File.Create(path));
        Array.ForEach<uint>([0xA1B2C3D4, 0x0004_0002, 0, 0, 65535, RawIp], file.Write);
        lock (_packets)
        {
            foreach (var (second, packet) in _packets.Index())
            {
                Array.ForEach([second, 0, packet.Length, packet.Length], file.Write);
                file.Write(packet);
            }
        }
    }

    public void Dispose() => _listener.Dispose();

    private static byte[] Big(int value, int bytes) =>
        [.. Enumerable.Range(1, bytes).Select(i => (byte)(value >> (8 * (bytes - i))))];

    private async Task AcceptAllAsync(IPEndPoint address)
    {
        for (int port = 40_000; ; port++)
        {
            var (client, server) = (
                await _listener.AcceptSocketAsync(),
                new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true }
            );
            client.NoDelay = true;
            await server.ConnectAsync(address);
            int[] sent = [1, 1];
            _ = Task.WhenAll(PassAsync(client, server, (port, 102), sent, 0), PassAsync(server, client, (102, port), sent, 1))
                .ContinueWith(_ => Array.ForEach([client, server], socket => socket.Dispose()), TaskScheduler.Default);
        }
    }

    private async Task PassAsync(Socket from, Socket to, (int From, int To) ports, int[] sent, int side)
    {
        byte[] buffer = new byte[32 << 10];
        for (int count; (count = await from.ReceiveAsync(buffer)) > 0; await to.SendAsync(buffer.AsMemory(0, count)))
        {
            lock (_packets)
            {
                byte[] ip = [0x45, 0, .. Big(40 + count, 2), 0, 0, 0, 0, 64, 6, 0, 0, 127, 0, 0, 1, 127, 0, 0, 1];
                byte[] tcp =
                [
                    .. Big(ports.From, 2),
                    .. Big(ports.To, 2),
                    .. Big(sent[side], 4),
                    .. Big(sent[1 - side], 4),
                    0x50,
                    0x18,
                    0xFF,
                    0xFF,
                    0,
                    0,
                    0,
                    0,
                ];
                _packets.Add([.. ip, .. tcp, .. buffer[..count]]);
                sent[side] += count;
            }
        }

        to.Shutdown(SocketShutdown.Send);
    }
}
