using Lsms.Benchmarks.Lookups;

namespace Lsms.Benchmarks.Postgres;

/// <summary>A server with default settings in a temporary folder, on loopback.</summary>
internal sealed class PostgresPeer : IAsyncDisposable
{
    // Not in the workspace, which the server's user may be unable to enter.
    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"lsms-benchmarks-{Guid.NewGuid():N}");
    private readonly int _port = Tools.FreePort();

    public string ConnectionString => $"Host=127.0.0.1;Port={_port};Username=lsms;Database=postgres";

    public async Task StartAsync()
    {
        await RunAsync("initdb", "--no-sync", "--auth=trust", "--username=lsms", "--encoding=UTF8", "--locale=C");
        await File.AppendAllLinesAsync(
            Path.Combine(_folder, "postgresql.conf"),
            ["listen_addresses = '127.0.0.1'", $"port = {_port}", "unix_socket_directories = ''"]
        );
        await RunAsync("pg_ctl", "start", "--wait", "--log", Path.Combine(_folder, "log"));
    }

    public async Task<string> PsqlAsync(string command) =>
        (
            await Tools.RunAsync(
                "psql",
                "-XAtq",
                "-h",
                "127.0.0.1",
                "-p",
                $"{_port}",
                "-U",
                "lsms",
                "-d",
                "postgres",
                "-c",
                command
            )
        ).Trim();

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(_folder, "postmaster.pid")))
        {
            await RunAsync("pg_ctl", "stop", "--wait", "--mode=immediate");
        }

        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    // PostgreSQL does not run as root.
    private Task<string> RunAsync(string program, params string[] arguments) =>
        Environment.IsPrivilegedProcess
            ? Tools.RunAsync("runuser", ["-u", "postgres", "--", Tools.Find(program), "-D", _folder, .. arguments])
            : Tools.RunAsync(program, ["-D", _folder, .. arguments]);
}
