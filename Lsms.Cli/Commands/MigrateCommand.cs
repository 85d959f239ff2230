using System.CommandLine;

namespace Lsms.Cli.Commands;

internal static class MigrateCommand
{
    public static Command Create(Terminal terminal)
    {
        var (db, region, dryRun) = (
            Arguments.Db(),
            Arguments.Region(),
            Arguments.Flag("--dry-run", "Only count what would move.")
        );
        var files = Arguments.Many("FILE", "SIC-SMURF files. Either all apply or none does.");
        var command = new Command("migrate", "Apply SPID migration files.") { db, region, dryRun, files };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                await using var lease = await terminal.OpenAsync(
                    args.GetRequiredValue(db),
                    readOnly: args.GetValue(dryRun),
                    cancellationToken
                );
                var result = await lease.Store.MigrateAsync(
                    args.GetValue(region),
                    args.GetRequiredValue(files).Select(terminal.Resolve),
                    args.GetValue(dryRun),
                    cancellationToken
                );
                foreach (var lrn in result.ByLrn)
                {
                    terminal.Say(
                        $"LRN {lrn.Lrn}: {lrn.SubscriptionVersions} SVs, {lrn.PooledVersions} pooled SVs, {lrn.Blocks} blocks"
                    );
                }

                terminal.Say(
                    $"{(args.GetValue(dryRun) ? "Would move" : "Moved")} {result.Lrns} LRNs, {result.NpaNxxs} NPA-NXXs and {result.NpaNxxXs} NPA-NXX-Xs"
                );
                if (result.NewerRecords > 0)
                {
                    terminal.Warn(
                        $"{result.NewerRecords} of the records are newer than the files. Check that the files are not from an earlier migration."
                    );
                }

                if (
                    !lease
                        .Store.GetStatus()
                        .Any(status => status.Region == args.GetValue(region) && status.Counts.Values.Sum() > 0)
                )
                {
                    terminal.Warn($"The store holds nothing of {NameOf(args.GetValue(region))}. Check --region.");
                }
            }
        );
        return command;
    }
}
