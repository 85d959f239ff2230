using System.CommandLine;

namespace Lsms.Cli.Commands;

internal static class BackupCommand
{
    public static Command Create(Terminal terminal)
    {
        var (db, folder) = (
            Arguments.Db(),
            Arguments.Folder("--out", "A new or empty folder, which becomes a store of its own.")
        );
        var command = new Command("backup", "Make a consistent copy of a store.") { db, folder };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                await using var lease = await terminal.OpenAsync(args.GetRequiredValue(db), readOnly: true, cancellationToken);
                await lease.Store.BackupAsync(terminal.Resolve(args.GetRequiredValue(folder)), cancellationToken);
                terminal.Say($"{args.GetRequiredValue(folder)}");
            }
        );
        return command;
    }
}
