using System.Diagnostics;

namespace Lsms.Tests.Support;

/// <summary>An outside program. A test that needs a missing one is skipped, or fails when LSMS_REQUIRE_TOOLS is 1.</summary>
internal sealed class Tool(string path)
{
    public string Path => path;

    public static Tool Require(string name, params string[] moreFolders)
    {
        string? found = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(System.IO.Path.PathSeparator)
            .Concat(moreFolders)
            .Select(folder => System.IO.Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        string reason = $"{name} is not installed.";
        Assert.False(found is null && Environment.GetEnvironmentVariable("LSMS_REQUIRE_TOOLS") == "1", reason);
        Skip.If(found is null, reason);
        return new(found);
    }

    /// <summary>Runs the program to its end and returns its output. An exit code other than 0 fails the test.</summary>
    public async Task<string> RunAsync(params string[] arguments)
    {
        var (exit, output, error) = await TryAsync(arguments);
        Assert.True(exit == 0, $"{path} exited with {exit}: {error}{output}");
        return output;
    }

    public async Task<(int Exit, string Output, string Error)> TryAsync(params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(path, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        process.StandardInput.Close();
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        return (process.ExitCode, await output, await error);
    }
}
