using System.CommandLine;
using System.Text.Json.Nodes;

namespace Lsms.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create(Terminal terminal)
    {
        var (db, json) = (Arguments.Db(), Arguments.Flag("--json", "Print one JSON object."));
        var command = new Command("status", "Print counts and cursors by region, and feed positions.") { db, json };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                await using var lease = await terminal.OpenAsync(args.GetRequiredValue(db), readOnly: true, cancellationToken);
                var status = terminal.Server?.Status() ?? Status(lease.Store);
                if (args.GetValue(json))
                {
                    terminal.Say($"{status.ToJsonString()}");
                }
                else
                {
                    Show(terminal, status);
                }
            }
        );
        return command;
    }

    private static void Show(Terminal terminal, JsonObject status)
    {
        var regions = status["regions"]!.AsArray();
        foreach (var region in regions.OfType<JsonObject>())
        {
            terminal.Say(
                $"{region["region"]}{(region["client"] is { } client ? $": {client["state"]} {client["error"]}".TrimEnd() : "")}"
            );
            foreach (var (kind, count) in region["counts"]!.AsObject())
            {
                terminal.Say($"  {kind,-29}{count}");
            }

            foreach (var (type, cursor) in region["cursors"]!.AsObject())
            {
                terminal.Say(
                    $"  {type + " cursor",-29}{cursor!["time"]}{((string?)cursor["gap"] == "none" ? "" : $" ({cursor["gap"]})")}"
                );
            }
        }

        if (regions.Count == 0)
        {
            terminal.Say($"The store is empty.");
        }

        foreach (var feed in status["feeds"]!.AsArray().OfType<JsonObject>())
        {
            terminal.Say($"feed {feed["name"]}: position {feed["position"]}, lag {feed["lag"]}");
        }
    }
}
