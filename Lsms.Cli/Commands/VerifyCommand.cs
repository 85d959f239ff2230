using System.CommandLine;

namespace Lsms.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var db = Arguments.Db();
        var command = new Command("verify", "Check every checksum and index.") { db };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                await using var lease = await terminal.OpenAsync(args.GetRequiredValue(db), readOnly: true, cancellationToken);
                terminal.Say($"ok: {await lease.Store.VerifyAsync(cancellationToken)} records");
            }
        );
        return command;
    }
}
