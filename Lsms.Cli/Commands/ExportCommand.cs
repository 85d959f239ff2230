using System.CommandLine;

namespace Lsms.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var (db, region, folder) = (Arguments.Db(), Arguments.Region(), Arguments.Folder("--out", "Where the files go."));
        var command = new Command("export", "Write a region as full BDD files that load reads back.") { db, region, folder };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                await using var lease = await terminal.OpenAsync(args.GetRequiredValue(db), readOnly: true, cancellationToken);
                var paths = await lease.Store.ExportAsync(
                    args.GetValue(region),
                    terminal.Resolve(args.GetRequiredValue(folder)),
                    terminal.Warn,
                    cancellationToken
                );
                foreach (
                    string path in paths.Count > 0
                        ? paths
                        : throw new InvalidOperationException($"The store holds nothing of {NameOf(args.GetValue(region))}.")
                )
                {
                    terminal.Say($"{path}");
                }
            }
        );
        return command;
    }
}
