using System.CommandLine;

namespace Lsms.Cli.Commands;

internal static class RepairCommand
{
    public static Command Create(Terminal terminal)
    {
        var (db, region) = (Arguments.Db(), Arguments.Region());
        var tns = Arguments.Optional<RecordRange?>("--tns", "FIRST[-LAST]", "Fetch the SVs of these numbers again.", text =>
            ParseRange(text, RecordKind.SubscriptionVersion, 10, one => PhoneNumber.Parse(one).Value)
        );
        var blocks = Arguments.Optional<RecordRange?>(
            "--blocks",
            "FIRST[-LAST]",
            "Fetch the blocks of these NPA-NXX-Xs again.",
            text => ParseRange(text, RecordKind.Block, 7, one => NpaNxxX.Parse(one).Value)
        );
        var spid = Arguments.Optional<Spid?>("--spid", "SPID", "Fetch a provider and its network data again.", text =>
            Spid.Parse(text)
        );
        var since = Arguments.Optional<DateTimeOffset?>("--since", "TIME", "Fetch everything that changed since then.", text =>
            Arguments.ParseTime(text)
        );
        var command = new Command("repair", "Have the running server fetch records from the NPAC again.")
        {
            db,
            region,
            tns,
            blocks,
            spid,
            since,
        };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                Func<Client.RecoveryRequests, Task> repair = (
                    args.GetValue(tns),
                    args.GetValue(blocks),
                    args.GetValue(spid),
                    args.GetValue(since)
                ) switch
                {
                    (null, { } range, null, null) => recovery => recovery.RepairAsync(range, cancellationToken),
                    ({ } range, null, null, null) => recovery => recovery.RepairAsync(range, cancellationToken),
                    (null, null, { } provider, null) => recovery => recovery.RepairProviderAsync(provider, cancellationToken),
                    (null, null, null, { } time) => recovery => recovery.RepairSinceAsync(time, cancellationToken),
                    _ => throw new UsageException("Give one of --tns, --blocks, --spid and --since."),
                };
                await repair(
                    (await terminal.ClientAsync(args.GetRequiredValue(db), args.GetValue(region), cancellationToken)).Recovery
                );
                terminal.Say($"Repaired.");

                // The repair was done, but a mistyped SPID must not pass for the one that was meant.
                if (
                    args.GetValue(spid) is { } asked
                    && await terminal.Server!.Store.GetAsync(args.GetValue(region), RecordKey.For(asked), cancellationToken)
                        is null
                )
                {
                    terminal.Warn($"The NPAC has no provider {asked}.");
                }
            }
        );
        return command;
    }

    private static RecordRange ParseRange(string text, RecordKind kind, int digits, Func<string, long> parse)
    {
        var (first, last) =
            text.Split('-') is [var from, var to] && from.Length == digits
                ? (parse(from), parse(to))
                : (parse(text), parse(text));
        return first <= last ? new(kind, first, last) : throw new FormatException("The last number comes before the first.");
    }
}
