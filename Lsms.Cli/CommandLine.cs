using System.CommandLine;
using System.Net.Sockets;
using Lsms.Cli.Commands;
using Lsms.Cli.Serving;
using Lsms.Client;
using Lsms.Store;
using Lsms.Store.Bdd;
using Microsoft.Extensions.Options;

namespace Lsms.Cli;

/// <summary>Reads the arguments and runs a command. The exit status is 0 for done, 1 for refused or failed, 2 for wrong usage.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellationToken = default)
    {
        var root = new RootCommand("The carrier's side of North American number portability.")
        {
            DemoCommand.Create(terminal),
            LoadCommand.Create(terminal),
            LookupCommand.Create(terminal),
            QueryCommand.Create(terminal),
            ExportCommand.Create(terminal),
            StatusCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            BackupCommand.Create(terminal),
            MigrateCommand.Create(terminal),
            SplitCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            ServeCommand.Create(terminal),
            RepairCommand.Create(terminal),
            RecoverCommand.Create(terminal),
            NpacCommand.Create(terminal),
            DevSetupCommand.Create(terminal),
        };
        var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        try
        {
            int status = parsed.Errors is [var first, ..]
                ? throw new UsageException(
                    parsed.UnmatchedTokens is [var token, ..] ? $"Unrecognized command or argument '{token}'." : first.Message
                )
                : await InvokeAsync(parsed, args, terminal, cancellationToken);
            await terminal.Output.FlushAsync(CancellationToken.None);
            return status;
        }
        catch (UsageException e)
        {
            string command =
                parsed.CommandResult.Command == root
                    ? ""
                    : $" {parsed.CommandResult.Command.Parents.OfType<Command>().Where(p => p != root).Select(p => p.Name + " ").FirstOrDefault()}{parsed.CommandResult.Command.Name}";
            terminal.Warn($"{e.Message} See 'lsms{command} --help'.");
            return 2;
        }
        catch (OperationCanceledException)
        {
            terminal.Warn("Interrupted.");
            return 1;
        }
        catch (Exception e)
            when (e
                    is BddException
                        or StoreException
                        or NpacException
                        or IOException
                        or SocketException
                        or OptionsValidationException
                        or UnauthorizedAccessException
                        or InvalidOperationException
                        or ArgumentException
                        or FormatException
            )
        {
            terminal.Warn(ConfigFile.Explain(e) ?? e.Message);
            return 1;
        }
    }

    private static async Task<int> InvokeAsync(
        ParseResult parsed,
        string[] args,
        Terminal terminal,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await parsed.InvokeAsync(
                new()
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = terminal.Server is null ? TimeSpan.FromSeconds(30) : null,
                },
                cancellationToken
            );
        }
        catch (StoreException e)
            when (e.Error == StoreError.InUse && terminal.Server is null && parsed.CommandResult.Command.Name != "serve")
        {
            // If it is 'lsms serve' that holds the store, the command runs there.
            if (
                await ControlClient.ForwardAsync(
                    terminal.Resolve(parsed.GetRequiredValue<string>("--db")),
                    args,
                    terminal,
                    cancellationToken
                ) is
                { } status
            )
            {
                return status;
            }

            throw;
        }
    }
}
