using System.CommandLine;
using Lsms.Store;
using Lsms.Store.Bdd;

namespace Lsms.Cli.Commands;

internal static class LoadCommand
{
    public static Command Create(Terminal terminal)
    {
        var (db, region) = (Arguments.Db(), Arguments.Region());
        var kind = Arguments.Optional<RecordKind?>(
            "--kind",
            "K",
            "The kind of a renamed file: sv, block, spid, npa-nxx, npa-nxx-x or lrn. It is applied as changes.",
            text => Parse<RecordKind>(text, "kind", NameOf)
        );
        var columns = Arguments.Optional(
            "--columns",
            "LIST",
            "The optional columns after the reason, in file order, such as wsmsc,sv-type,alt-spid.",
            BddReadOptions.ParseColumns
        );
        var force = Arguments.Flag("--force", "Load a full file even if it looks cut short.");
        var files = Arguments.Many("FILE", "BDD files, in any order. Either all apply or none does.");
        var command = new Command("load", "Load BDD files, creating the store if need be.")
        {
            db,
            region,
            kind,
            columns,
            force,
            files,
        };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                await using var lease = await terminal.OpenOrCreateAsync(args.GetRequiredValue(db), cancellationToken);
                IReadOnlyList<LoadResult> results;
                using (var progress = new ProgressBar(terminal, "Loading"))
                {
                    var options = new LoadOptions
                    {
                        Kind = args.GetValue(kind),
                        Columns = args.GetValue(columns) ?? [],
                        Force = args.GetValue(force),
                        Progress = progress,
                    };
                    results = await lease.Store.LoadAsync(
                        args.GetValue(region),
                        args.GetRequiredValue(files).Select(terminal.Resolve),
                        options,
                        cancellationToken
                    );
                    lease.Keep();
                }

                foreach (var result in results)
                {
                    Report(terminal, result);
                }
            }
        );
        return command;
    }

    private static void Report(Terminal terminal, LoadResult result)
    {
        string name = Terminal.Printable(Path.GetFileName(result.Path));
        terminal.Say(
            $"{name}: {result.Records} {NameOf(result.Kind)} records, {result.Applied} applied, {result.Stale} stale, {result.Purged} purged"
        );
        foreach (string warning in result.Warnings)
        {
            terminal.Warn($"{name}: {warning}");
        }

        if (result is { Records: 0, Kind: RecordKind.SubscriptionVersion })
        {
            terminal.Warn($"{name}: it holds no records. Check that its transfer did not fail.");
        }

        if (result.TooOld > 0)
        {
            terminal.Warn(
                $"{name}: {result.TooOld} records are older than the history kept, and were left out. Load a newer file."
            );
        }

        if (result.LeavesGap)
        {
            terminal.Warn(
                $"{name}: its range starts after the recovery cursor, which stays. Load the files between, or let the client recover them."
            );
        }
    }
}
