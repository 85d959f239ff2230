using System.CommandLine;

namespace Lsms.Cli.Commands;

internal static class RepairCommand
{
    public static Command Create(Terminal terminal)
    {
        var (db, region) = (Arguments.Db(), Arguments.Region());
        var tns = Arguments.Optional<RecordRange?>("--tns", "FIRST[-LAST]", "Fetch the SVs of these numbers again.", text =>
            ParseRange(text)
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
            spid,
            since,
        };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                Func<Client.RecoveryRequests, Task> repair = (
                    args.GetValue(tns),
                    args.GetValue(spid),
                    args.GetValue(since)
                ) switch
                {
                    ({ } range, null, null) => recovery => recovery.RepairAsync(range, cancellationToken),
                    (null, { } provider, null) => recovery => recovery.RepairProviderAsync(provider, cancellationToken),
                    (null, null, { } time) => recovery => recovery.RepairSinceAsync(time, cancellationToken),
                    _ => throw new UsageException("Give one of --tns, --spid and --since."),
                };
                await repair(
                    (await terminal.ClientAsync(args.GetRequiredValue(db), args.GetValue(region), cancellationToken)).Recovery
                );
                terminal.Say($"Repaired.");
            }
        );
        return command;
    }

    private static RecordRange ParseRange(string text)
    {
        var (first, last) = text.Split('-') is [{ Length: 10 } from, var to]
            ? (PhoneNumber.Parse(from), PhoneNumber.Parse(to))
            : (PhoneNumber.Parse(text), PhoneNumber.Parse(text));
        return first.Value <= last.Value
            ? RecordRange.Of(first, last)
            : throw new FormatException("The last number comes before the first.");
    }
}
