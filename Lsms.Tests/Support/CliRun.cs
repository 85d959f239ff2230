using System.Diagnostics;
using Lsms.Cli;

namespace Lsms.Tests.Support;

/// <summary>What one run of the command line gave.</summary>
internal sealed record CliRun(int Status, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public static Task<CliRun> LsmsAsync(params string[] args) => WithInputAsync("", args);

    public static async Task<CliRun> WithInputAsync(string input, params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        int status = await CommandLine.RunAsync(args, new Terminal(new StringReader(input), output, error));
        return new(status, output.ToString(), error.ToString());
    }

    /// <summary>Starts the real executable.</summary>
    public static Process StartProcess(params string[] args) => Start("dotnet", [typeof(CommandLine).Assembly.Location, .. args]);

    public static Process Start(string program, IEnumerable<string> args) =>
        Process.Start(
            new ProcessStartInfo(program, args)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = Path.GetTempPath(),
            }
        )!;

    public static async Task<CliRun> ProgramAsync(string program, params string[] args)
    {
        using var process = Start(program, args);
        process.StandardInput.Close();
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new(process.ExitCode, await output, await error);
    }

    public CliRun Succeeded()
    {
        Assert.True(Status == 0, $"Exit status {Status}: {Error}{Output}");
        return this;
    }
}
