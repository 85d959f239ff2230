using System.IO.Pipelines;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using static Lsms.Cli.Serving.ControlStream;

namespace Lsms.Cli.Serving;

/// <summary>Runs forwarded commands. Its socket lies in a folder that only the store's owner can enter.</summary>
internal sealed class ControlServer : IAsyncDisposable
{
    private const int MaxSocketPathBytes = 100;

    private readonly Socket _listener = NewSocket();
    private readonly CancellationTokenSource _stopping = new();
    private readonly RunningServer _server;
    private readonly string _folder;
    private readonly Task _accepting;

    public ControlServer(string store, RunningServer server)
    {
        (_server, _folder) = (server, Path.GetFullPath(FolderOf(store)));
        RemoveFolder();
        string folder = _folder;
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
        }
        else if (Encoding.UTF8.GetByteCount(SocketIn(folder)) <= MaxSocketPathBytes)
        {
            Directory.CreateDirectory(folder).UnixFileMode =
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        }
        else
        {
            Directory.CreateSymbolicLink(_folder, folder = Directory.CreateTempSubdirectory("lsms-control-").FullName);
        }

        _listener.Bind(new UnixDomainSocketEndPoint(SocketIn(folder)));
        _listener.Listen();
        _accepting = AcceptAllAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _accepting;
        _listener.Dispose();
        _stopping.Dispose();
        RemoveFolder();
    }

    private static async Task ReceiveInputAsync(ControlStream stream, PipeWriter input, CancellationTokenSource ended)
    {
        try
        {
            while (true)
            {
                var (_, text) = await stream.ReceiveAsync(ended.Token);
                await (
                    text.Length > 0
                        ? input.WriteAsync(Encoding.UTF8.GetBytes(text), ended.Token).AsTask()
                        : input.CompleteAsync().AsTask()
                );
            }
        }
        finally
        {
            // The operator has gone, so the command is interrupted as it would be in its own process.
            await ended.CancelAsync();
            await input.CompleteAsync();
        }
    }

    private void RemoveFolder()
    {
        var folder = new DirectoryInfo(_folder);
        if (Directory.Exists(folder.LinkTarget ?? _folder))
        {
            string real = folder.LinkTarget ?? _folder;
            File.Delete(SocketIn(real));
            if (!Directory.EnumerateFileSystemEntries(real).Any())
            {
                Directory.Delete(real);
            }
        }

        if (folder.LinkTarget is not null)
        {
            File.Delete(_folder);
        }
    }

    private async Task AcceptAllAsync()
    {
        var running = new List<Task>();
        while (!_stopping.IsCancellationRequested)
        {
            var accepted = _listener.AcceptAsync(_stopping.Token).AsTask();
            await ((Task)accepted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            running.RemoveAll(command => command.IsCompleted);
            running.Add(Task.Run(async () => await RunAsync(await accepted)));
        }

        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task RunAsync(Socket socket)
    {
        using var stream = new ControlStream(socket);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(_stopping.Token);
        using var onStop = _stopping.Token.Register(stream.Dispose);
        string[] line = JsonSerializer.Deserialize<string[]>((await stream.ReceiveAsync(ended.Token)).Text)!;
        var pipe = new Pipe();
        var receiving = ReceiveInputAsync(stream, pipe.Writer, ended);
        try
        {
            using var input = new StreamReader(pipe.Reader.AsStream());
            var terminal = new Terminal(input, stream.WriterOf(Kind.Output), stream.WriterOf(Kind.Error))
            {
                WorkingFolder = line[0],
                Server = _server,
            };
            stream.Send(Kind.Exit, $"{await CommandLine.RunAsync(line[1..], terminal, ended.Token)}");
        }
        finally
        {
            await ended.CancelAsync();
            await receiving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
