using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace Lsms.Tests.Cli;

/// <summary><c>lsms npac</c> and <c>lsms serve</c> as processes, from the files that <c>lsms dev-setup</c> writes.</summary>
internal sealed class Deployment : IDisposable
{
    private static int s_lastPort = 20_000 + (Environment.ProcessId % 100 * 100);

    private readonly TempFolder _folder = new();
    private readonly List<Process> _processes = [];
    private Process? _lsms;

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public int FirstPort { get; } = FreePorts();

    public string Store => this["store"];

    public string this[string name] => _folder[name];

    public static async Task<Deployment> StartAsync(string npacInterface)
    {
        var deployment = new Deployment();
        try
        {
            (
                await CliRun.LsmsAsync(
                    "dev-setup",
                    "--out",
                    deployment._folder.Path,
                    "--interface",
                    npacInterface,
                    "--port",
                    $"{deployment.FirstPort}"
                )
            ).Succeeded();
            await deployment.RunAsync("Control", "npac", "--config", deployment["npac.json"]);
            await deployment.StartLsmsAsync();
            await deployment.UntilAsync(async () => (await deployment.LsmsAsync("status")).Output.Contains("midwest: current"));
            return deployment;
        }
        catch
        {
            deployment.Dispose();
            throw;
        }
    }

    /// <summary>Asks until the answer is yes. Other processes keep real time, so there is no clock to step.</summary>
    public async Task UntilAsync(Func<Task<bool>> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        while (!await holds())
        {
            Assert.DoesNotContain(_processes, process => process.HasExited);
            await timer.WaitForNextTickAsync(patience.Token);
        }
    }

    public async Task StartLsmsAsync() => _lsms = await RunAsync("Serving", "serve", "--config", this["lsms.json"]);

    public async Task KillLsmsAsync()
    {
        _lsms!.Kill();
        await _lsms.WaitForExitAsync();
        _processes.Remove(_lsms);
        _lsms.Dispose();
    }

    public Task<CliRun> LsmsAsync(string command, params string[] args) => CliRun.LsmsAsync([command, "--db", Store, .. args]);

    public async Task<JsonNode> NpacAsync(string action, object? body = null)
    {
        using var response = await Http.PostAsJsonAsync($"http://127.0.0.1:{FirstPort}/v1/midwest/{action}", body ?? new { });
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return JsonNode.Parse(text)!;
    }

    public Task DeliveredAsync() =>
        UntilAsync(async () =>
            (await NpacAsync("status"))["lsms"]![0] is { } lsms && (bool)lsms["associated"]! && (int)lsms["pending"]! == 0
        );

    public void Dispose()
    {
        foreach (var process in _processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        Http.Dispose();
        _folder.Dispose();
    }

    /// <summary>Ports below the range that the system hands out, so that none is taken before it is used.</summary>
    private static int FreePorts()
    {
        int first = Interlocked.Add(ref s_lastPort, 10);
        try
        {
            for (int port = first; port < first + 10; port++)
            {
                using var probe = new TcpListener(IPAddress.Loopback, port);
                probe.Start();
            }

            return first;
        }
        catch (SocketException)
        {
            return FreePorts();
        }
    }

    private async Task<Process> RunAsync(string ready, params string[] args)
    {
        var process = CliRun.StartProcess(args);
        _processes.Add(process);
        var errors = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith(ready, StringComparison.Ordinal))
            {
                return process;
            }
        }

        throw new InvalidOperationException(await errors);
    }
}
