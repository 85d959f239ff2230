using System.CommandLine;
using Lsms.Cli.Serving;
using Lsms.Hosting;

namespace Lsms.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var config = Arguments.Optional("--config", "FILE", "A JSON file with the store, regions, lookups and feeds.", text =>
            text
        );
        var db = Arguments.Optional("--db", "DIR", "An existing store to answer from, in place of the one in --config.", text =>
            text
        );
        var (http, dns, sip) = (
            Address("--http", "HTTP lookups, the status page and metrics"),
            Address("--enum", "ENUM queries"),
            Address("--sip", "SIP redirects")
        );
        var command = new Command("serve", "Run an LSMS, or answer lookups from a store, until stopped.")
        {
            config,
            db,
            http,
            dns,
            sip,
        };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                var (file, store) = (args.GetValue(config), args.GetValue(db));
                if (file is null && (store is null || (args.GetValue(http) ?? args.GetValue(dns) ?? args.GetValue(sip)) is null))
                {
                    throw new UsageException("Give --config, or --db with at least one of --http, --enum and --sip.");
                }

                await ServerHost.RunAsync(
                    new(file is null ? null : terminal.Resolve(file), "Lsms", "Postgres"),
                    Override,
                    terminal,
                    cancellationToken
                );

                void Override(LsmsOptions options)
                {
                    options.Store = store is null ? options.Store : terminal.Resolve(store);
                    options.CreateIfMissing &= store is null;
                    options.Lookups.Http = args.GetValue(http) ?? options.Lookups.Http;
                    options.Lookups.Enum = args.GetValue(dns) ?? options.Lookups.Enum;
                    options.Lookups.Sip = args.GetValue(sip) ?? options.Lookups.Sip;
                }
            }
        );
        return command;
    }

    private static Option<string> Address(string name, string what) =>
        Arguments.Optional(name, "ADDR:PORT", $"Where to answer {what}.", text => $"{Addresses.Parse(text)}");
}
