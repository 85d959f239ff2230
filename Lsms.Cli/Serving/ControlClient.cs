using System.Globalization;
using System.Net.Sockets;
using System.Text.Json;
using static Lsms.Cli.Serving.ControlStream;

namespace Lsms.Cli.Serving;

/// <summary>Has the server that holds a store run a command line.</summary>
internal static class ControlClient
{
    /// <summary>Returns the command's exit status, or null if no server answers for the store.</summary>
    public static async Task<int?> ForwardAsync(
        string store,
        string[] args,
        Terminal terminal,
        CancellationToken cancellationToken
    )
    {
        using var socket = NewSocket();
        try
        {
            var folder = new DirectoryInfo(FolderOf(store));
            await socket.ConnectAsync(
                new UnixDomainSocketEndPoint(SocketIn(folder.LinkTarget ?? folder.FullName)),
                cancellationToken
            );
        }
        catch (Exception e) when (e is SocketException or ArgumentOutOfRangeException)
        {
            return null;
        }

        using var stream = new ControlStream(socket);
        stream.Send(Kind.Command, JsonSerializer.Serialize<string[]>([Path.GetFullPath(terminal.Resolve(".")), .. args]));
        _ = args.Contains("-") ? Task.Run(() => SendInput(terminal.Input, stream), cancellationToken) : null;
        try
        {
            while (true)
            {
                var (kind, text) = await stream.ReceiveAsync(cancellationToken);
                if (kind == Kind.Exit)
                {
                    return int.Parse(text, CultureInfo.InvariantCulture);
                }

                var writer = kind == Kind.Error ? terminal.Error : terminal.Output;
                await writer.WriteAsync(text);
                await writer.FlushAsync(cancellationToken);
            }
        }
        catch (EndOfStreamException e)
        {
            throw new IOException("The server stopped before the command had finished.", e);
        }
    }

    private static void SendInput(TextReader input, ControlStream stream)
    {
        char[] buffer = new char[4096];
        for (int count = -1; count != 0;)
        {
            count = input.Read(buffer);
            stream.Send(Kind.Input, new(buffer, 0, count));
        }
    }
}
