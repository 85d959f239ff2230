using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Lsms.Benchmarks.Lookups;

/// <summary>Runs the outside programs that are peers or make load.</summary>
internal static class Tools
{
    private const string Postgres = "/usr/lib/postgresql";

    public static string Find(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Concat(Directory.Exists(Postgres) ? Directory.GetDirectories(Postgres).Select(version => $"{version}/bin") : [])
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException($"This suite needs {name}, which is not installed.");

    public static async Task<string> RunAsync(string name, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(Find(name), arguments) { RedirectStandardOutput = true, WorkingDirectory = Path.GetTempPath() }
        )!;
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Report.Require(process.ExitCode == 0, $"{name} failed: {output}");
        return output;
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
