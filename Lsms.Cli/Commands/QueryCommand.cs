using System.CommandLine;
using System.Text.Json.Nodes;
using Lsms.Store;

namespace Lsms.Cli.Commands;

internal static class QueryCommand
{
    private static readonly RecordField[] Fields =
    [
        .. RecordFields.All.Where(field => field != RecordField.Lrn && RecordFields.Has(RecordKind.SubscriptionVersion, field)),
    ];
    private static readonly string[] Columns =
    [
        "region",
        "kind",
        "number",
        "id",
        "lrn",
        "spid",
        "activated",
        "lnp-type",
        .. Fields.Select(NameOf),
    ];

    public static Command Create(Terminal terminal)
    {
        var (db, json) = (Arguments.Db(), Arguments.Flag("--json", "Print one JSON object a line, and not CSV."));
        var region = Arguments.Optional<Region?>("--region", "R", "One region. By default, all.", text =>
            Parse<Region>(text, "region", NameOf)
        );
        var lrn = Arguments.Optional<Lrn?>("--lrn", "LRN", "The LRN.", text => Lrn.Parse(text));
        var spid = Arguments.Optional<Spid?>("--spid", "SPID", "The serving provider.", text => Spid.Parse(text));
        var command = new Command("query", "Print the SVs and blocks on an LRN or of a provider.")
        {
            db,
            region,
            lrn,
            spid,
            json,
        };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                var filter = new RouteFilter { Lrn = args.GetValue(lrn), Spid = args.GetValue(spid) };
                await using var lease =
                    filter == new RouteFilter()
                        ? throw new UsageException("Give --lrn, --spid or both.")
                        : await terminal.OpenAsync(args.GetRequiredValue(db), readOnly: true, cancellationToken);
                bool asJson = args.GetValue(json);
                terminal.Output.Write(asJson ? "" : string.Join(',', Columns) + terminal.Output.NewLine);
                foreach (var one in args.GetValue(region) is { } only ? [only] : Enum.GetValues<Region>())
                {
                    await foreach (var record in lease.Store.QueryAsync(one, filter, cancellationToken))
                    {
                        terminal.Output.WriteLine(
                            asJson ? Json(Values(one, record), record.Id) : string.Join(',', Values(one, record).Select(Csv))
                        );
                    }
                }
            }
        );
        return command;
    }

    private static string?[] Values(Region region, RoutingRecord record) =>
        [
            NameOf(region),
            NameOf(record.Key.Kind),
            $"{record.Key.Number}",
            $"{record.Id}",
            $"{record.Routing.Lrn}",
            $"{record.Routing.Spid}",
            TextOf(record.ActivationTime),
            record is SubscriptionVersion sv ? NameOf(sv.LnpType) : null,
            .. Fields.Select(field => RecordFields.Get(record, field)),
        ];

    private static string Json(string?[] values, int id) =>
        new JsonObject(
            Columns.Zip(values, (name, value) => KeyValuePair.Create<string, JsonNode?>(name, name == "id" ? id : value))
        ).ToJsonString();

    /// <summary>Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    private static string Csv(string? value)
    {
        string text = value is ['=' or '+' or '-' or '@', ..] && !int.TryParse(value, out _) ? $"'{value}" : value ?? "";
        return text.AsSpan().ContainsAny(',', '"') ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
