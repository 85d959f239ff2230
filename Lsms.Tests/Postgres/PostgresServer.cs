using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Lsms.Tests.Postgres;

/// <summary>A real server in a temporary folder, on loopback. It starts when it is first needed.</summary>
public sealed class PostgresServer : IAsyncLifetime
{
    private const string Debian = "/usr/lib/postgresql";

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"lsms-test-{Guid.NewGuid():N}");
    private NpgsqlDataSource? _database;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task<NpgsqlDataSource> OpenAsync()
    {
        if (_database is null)
        {
            await RunAsync("initdb", "--no-sync", "--auth=trust", "--username=lsms", "--encoding=UTF8", "--locale=C");
            int port = FreePort();
            await File.AppendAllLinesAsync(
                Path.Combine(_folder, "postgresql.conf"),
                ["listen_addresses = '127.0.0.1'", $"port = {port}", "unix_socket_directories = ''", "fsync = off"]
            );
            await StartAsync();
            _database = NpgsqlDataSource.Create($"Host=127.0.0.1;Port={port};Username=lsms;Database=postgres");
        }

        return _database;
    }

    public Task StartAsync() => RunAsync("pg_ctl", "start", "--wait", "--log", Path.Combine(_folder, "log"));

    /// <summary>Stops it as a crash would.</summary>
    public Task StopAsync() => RunAsync("pg_ctl", "stop", "--wait", "--mode=immediate");

    public async Task DisposeAsync()
    {
        await (_database?.DisposeAsync() ?? default);
        await (File.Exists(Path.Combine(_folder, "postmaster.pid")) ? StopAsync() : Task.CompletedTask);
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    // PostgreSQL does not run as root.
    private Task<string> RunAsync(string program, params string[] arguments)
    {
        var tool = Tool.Require(
            program,
            Directory.Exists(Debian) ? [.. Directory.GetDirectories(Debian).Select(version => $"{version}/bin")] : []
        );
        return Environment.IsPrivilegedProcess
            ? Tool.Require("runuser", "/usr/sbin").RunAsync(["-u", "postgres", "--", tool.Path, "-D", _folder, .. arguments])
            : tool.RunAsync(["-D", _folder, .. arguments]);
    }
}
