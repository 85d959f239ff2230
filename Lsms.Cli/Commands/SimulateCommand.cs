using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Lsms.Npac;

namespace Lsms.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var seed = Arguments.Optional<int?>("--seed", "N", "The first seed. The default is 1.", text => Number(text, 0));
        var runs = Arguments.Optional<int?>("--runs", "N", "How many seeds to run, counting up. The default is 1.", text =>
            Number(text, 1)
        );
        var command = new Command("simulate", "Run the real client and store through seeded faults against the NPAC core.")
        {
            seed,
            runs,
        };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                var (first, count, started) = (args.GetValue(seed) ?? 1, args.GetValue(runs) ?? 1, Stopwatch.GetTimestamp());
                var running = new Queue<Task<SimulationResult>>();
                for (int begun = 0; begun < count || running.Count > 0;)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    if (begun < count && running.Count < Environment.ProcessorCount)
                    {
                        running.Enqueue(Simulator.RunAsync(unchecked(first + begun++) & int.MaxValue));
                    }
                    else if (!Report(terminal, await running.Dequeue()))
                    {
                        await Task.WhenAll(running);
                        return 1;
                    }
                }

                terminal.Say($"{count} {(count == 1 ? "run" : "runs")} passed");
                terminal.Error.WriteLine(FormattableString.Invariant($"{Stopwatch.GetElapsedTime(started).TotalSeconds:F1} s"));
                return 0;
            }
        );
        return command;
    }

    private static int Number(string text, int least) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value >= least
            ? value
            : throw new FormatException($"'{text}' is not a whole number from {least} to {int.MaxValue}.");

    private static bool Report(Terminal terminal, SimulationResult result)
    {
        terminal.Output.Write(result.Failure is null ? "" : result.Trace);
        terminal.Say($"seed {result.Seed}: {result.Summary}: {(result.Failure is null ? "ok" : $"FAILED. {result.Failure}")}");
        terminal.Output.Flush();
        return result.Failure is null;
    }
}
