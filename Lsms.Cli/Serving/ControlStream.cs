using System.Buffers.Binary;
using System.Net.Sockets;
using System.Text;

namespace Lsms.Cli.Serving;

/// <summary>The frames between a command and a running server: a kind byte, a length, and UTF-8 text.</summary>
internal sealed class ControlStream(Socket socket) : IDisposable
{
    private const int MaxFrameBytes = 8 << 20;

    private readonly NetworkStream _stream = new(socket, ownsSocket: true);
    private readonly Lock _sending = new();

    public enum Kind : byte
    {
        Command,
        Input,
        Output,
        Error,
        Exit,
    }

    public static string FolderOf(string store) => Path.Combine(store, "control");

    public static string SocketIn(string folder) => Path.Combine(folder, "socket");

    public static Socket NewSocket() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    public void Send(Kind kind, string text)
    {
        byte[] frame = [(byte)kind, 0, 0, 0, 0, .. Encoding.UTF8.GetBytes(text)];
        BinaryPrimitives.WriteInt32LittleEndian(frame.AsSpan(1), frame.Length - 5);
        lock (_sending)
        {
            _stream.Write(frame);
        }
    }

    public async Task<(Kind Kind, string Text)> ReceiveAsync(CancellationToken cancellationToken)
    {
        byte[] head = new byte[5];
        await _stream.ReadExactlyAsync(head, cancellationToken);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(head.AsSpan(1));
        byte[] text = length <= MaxFrameBytes ? new byte[length] : throw new IOException("The command is too long.");
        await _stream.ReadExactlyAsync(text, cancellationToken);
        return ((Kind)head[0], Encoding.UTF8.GetString(text));
    }

    /// <summary>A writer that sends what it holds when it is flushed or full.</summary>
    public TextWriter WriterOf(Kind kind) => new FrameWriter(this, kind);

    public void Dispose() => _stream.Dispose();

    private sealed class FrameWriter(ControlStream stream, Kind kind)
        : StringWriter(System.Globalization.CultureInfo.InvariantCulture)
    {
        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            if (kind == Kind.Error || GetStringBuilder().Length > 32 << 10)
            {
                Flush();
            }
        }

        public override Task FlushAsync()
        {
            Flush();
            return Task.CompletedTask;
        }

        public override void Flush()
        {
            stream.Send(kind, ToString());
            GetStringBuilder().Clear();
        }
    }
}
