using System.CommandLine;
using System.Net;
using Lsms.Cli.NpacServer;
using Lsms.Cli.Serving;
using Lsms.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;

namespace Lsms.Cli.Commands;

internal static class NpacCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = Arguments.Required(
            "--config",
            "FILE",
            "A JSON file with the regions, their LSMSs and the control address.",
            text => text
        );
        var command = new Command("npac", "Run a test NPAC, with its data in memory, until stopped.") { file };
        command.SetAction(
            (args, cancellationToken) =>
                RunAsync(new(terminal.Resolve(args.GetRequiredValue(file)), "Npac"), terminal, cancellationToken)
        );
        return command;
    }

    private static async Task RunAsync(ConfigFile config, Terminal terminal, CancellationToken stopping)
    {
        var settings = config.Get<NpacSettings>("Npac") ?? throw new FormatException("The file has no Npac section.");
        var control = Addresses.Parse(settings.Control);
        if (!IPAddress.IsLoopback(control.Address))
        {
            throw new FormatException("Control must be a loopback address: the control API has no TLS and no key.");
        }

        using var loggers = LoggerFactory.Create(config.Configure);
        var regions = settings.Regions.ConvertAll(region => new ServedRegion(region, config, loggers.CreateLogger("Lsms.Npac")));
        await using var api = WebServer.CreateBuilder(control, 64 << 10).Build();
        try
        {
            foreach (var region in regions)
            {
                await region.StartAsync(terminal);
            }

            api.Run(new ControlApi(regions.ConvertAll(region => region.Core), config.Resolve(settings.Files)).AnswerAsync);
            await api.StartAsync(stopping);
            terminal.Say($"Control {WebServer.AddressOf(api)}");
            await terminal.Output.FlushAsync(stopping);
            await Task.Delay(Timeout.InfiniteTimeSpan, TimeProvider.System, stopping)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            await Task.WhenAll(regions.Select(region => region.DisposeAsync().AsTask()));
        }
    }
}
