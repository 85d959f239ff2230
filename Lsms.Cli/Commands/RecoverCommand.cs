using System.CommandLine;

namespace Lsms.Cli.Commands;

internal static class RecoverCommand
{
    public static Command Create(Terminal terminal)
    {
        var (db, region) = (Arguments.Db(), Arguments.Region());
        var suspended = Arguments.Flag("--suspended", "Recover by queries while the NPAC holds this LSMS in suspend mode (XML).");
        var from = Arguments.Optional<DateTimeOffset?>(
            "--from",
            "TIME",
            "With --suspended: where to start, if not at the cursors.",
            text => Arguments.ParseTime(text)
        );
        var command = new Command("recover", "Have the running server catch up now, and wait until it is current.")
        {
            db,
            region,
            suspended,
            from,
        };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                if (args.GetValue(from) is not null && !args.GetValue(suspended))
                {
                    throw new UsageException("--from goes with --suspended.");
                }

                var recovery = (
                    await terminal.ClientAsync(args.GetRequiredValue(db), args.GetValue(region), cancellationToken)
                ).Recovery;
                await (
                    args.GetValue(suspended)
                        ? recovery.RecoverSuspendedAsync(args.GetValue(from), cancellationToken)
                        : recovery.ResynchronizeAsync(cancellationToken)
                );
                terminal.Say($"Current.");
            }
        );
        return command;
    }
}
