using System.CommandLine;
using Lsms.Store;

namespace Lsms.Cli.Commands;

internal static class SplitCommand
{
    public static Command Create(Terminal terminal) =>
        new("split", "Enter, remove and list NPA splits, of which the NPAC sends no word.")
        {
            Add(terminal),
            Remove(terminal),
            List(terminal),
        };

    private static Option<NpaNxx> OldCode() => Arguments.Required("--old", "NPANXX", "The code before the split.", NpaNxx.Parse);

    private static void Show(Terminal terminal, NpaSplit split) =>
        terminal.Say($"{split.OldCode} {split.NewCode} {TextOf(split.Start)} {TextOf(split.End)}");

    private static IEnumerable<NpaSplit> SplitsOf(RoutingStore store, Region region) =>
        store.GetStatus().Where(status => status.Region == region).SelectMany(status => status.Splits);

    private static Command Add(Terminal terminal)
    {
        var (db, region, oldCode) = (Arguments.Db(), Arguments.Region(), OldCode());
        var newCode = Arguments.Required("--new", "NPANXX", "The code after the split.", NpaNxx.Parse);
        var start = Arguments.Required(
            "--start",
            "TIME",
            "When permissive dialing starts, such as 2026-06-01T00:00:00Z.",
            Arguments.ParseTime
        );
        var end = Arguments.Required("--end", "TIME", "When it ends.", Arguments.ParseTime);
        var command = new Command("add", "Enter a code's split.") { db, region, oldCode, newCode, start, end };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                var split = new NpaSplit(
                    args.GetValue(oldCode),
                    args.GetValue(newCode),
                    args.GetValue(start),
                    args.GetValue(end)
                );
                await using var lease = await terminal.OpenAsync(args.GetRequiredValue(db), readOnly: false, cancellationToken);
                await lease.Store.AddSplitAsync(args.GetValue(region), split, cancellationToken);
                Show(terminal, split);
            }
        );
        return command;
    }

    private static Command Remove(Terminal terminal)
    {
        var (db, region, oldCode) = (Arguments.Db(), Arguments.Region(), OldCode());
        var newCode = Arguments.Optional<NpaNxx?>("--new", "NPANXX", "The code after the split, as a check.", text =>
            NpaNxx.Parse(text)
        );
        var command = new Command("remove", "Remove a code's split, which restores its old numbers.")
        {
            db,
            region,
            oldCode,
            newCode,
        };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                await using var lease = await terminal.OpenAsync(args.GetRequiredValue(db), readOnly: false, cancellationToken);
                var split = SplitsOf(lease.Store, args.GetValue(region))
                    .LastOrDefault(split => split.OldCode == args.GetValue(oldCode));
                if (split is null || split.NewCode != (args.GetValue(newCode) ?? split.NewCode))
                {
                    throw new InvalidOperationException($"{args.GetValue(oldCode)} has no such split.");
                }

                await lease.Store.RemoveSplitAsync(args.GetValue(region), split.OldCode, cancellationToken);
                Show(terminal, split);
            }
        );
        return command;
    }

    private static Command List(Terminal terminal)
    {
        var (db, region) = (Arguments.Db(), Arguments.Region());
        var command = new Command("list", "Print each split: old code, new code, start and end.") { db, region };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                await using var lease = await terminal.OpenAsync(args.GetRequiredValue(db), readOnly: true, cancellationToken);
                SplitsOf(lease.Store, args.GetValue(region)).ToList().ForEach(split => Show(terminal, split));
            }
        );
        return command;
    }
}
