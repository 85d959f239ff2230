using System.Text.Json;
using System.Text.Json.Serialization;
using Lsms.Cli.Commands;
using Lsms.Client;
using Lsms.Hosting.Lookups;
using Lsms.Npac;
using Microsoft.AspNetCore.Http;

namespace Lsms.Cli.NpacServer;

/// <summary>Lets a test in any language drive the NPAC: <c>POST /v1/REGION/ACTION</c> with a JSON object.</summary>
internal sealed class ControlApi(IReadOnlyList<NpacCore> cores, string files)
{
    private const string Actions =
        "port, port-to-original, modify, disconnect, pool, suspend, downloads, drop, audit, bdd and status";
    private const int MaxDiscrepanciesListed = 100;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    public async Task AnswerAsync(HttpContext context)
    {
        if (
            context.Request.Path.Value?.Split('/') is not ["", "v1", var region, var action]
            || cores.FirstOrDefault(core => NameOf(core.Region) == region) is not { } core
        )
        {
            await HttpServer.ProblemAsync(
                context,
                StatusCodes.Status404NotFound,
                $"The path is /v1/REGION/ACTION, with a served region. The actions are {Actions}."
            );
            return;
        }

        try
        {
            // A web page cannot send JSON to another origin without asking first, so none can drive this API.
            var request =
                context.Request.Method == HttpMethods.Get && action == "status" ? new()
                : context.Request.Method == HttpMethods.Post && context.Request.HasJsonContentType()
                    ? await context.Request.ReadFromJsonAsync<Request>(Json) ?? new()
                : throw new FormatException("Send a POST with a JSON body and the content type application/json.");
            await context.Response.WriteAsJsonAsync(await RunAsync(core, action, request), Json);
        }
        catch (Exception e) when (e is FormatException or JsonException or ArgumentException or NpacException or IOException)
        {
            await HttpServer.ProblemAsync(
                context,
                e is NpacException ? StatusCodes.Status409Conflict : StatusCodes.Status400BadRequest,
                e.Message
            );
        }
    }

    private static string Need(string? value, string name) => value ?? throw new FormatException($"The body needs '{name}'.");

    private static LsmsAccount AccountOf(NpacCore core, Request request) =>
        core.Accounts.Where(account => request.Spid is null || account.Spid == Spid.Parse(request.Spid)).ToArray() is [var only]
            ? only
            : throw new FormatException("The body needs 'spid', naming one of the region's LSMSs.");

    private static Action ChangeOf(NpacCore core, string action, Request request) =>
        action switch
        {
            "port" => () => core.Port(Need(request.Tns, "tns"), Need(request.To, "to"), Need(request.Lrn, "lrn")),
            "port-to-original" => () => core.PortToOriginal(Need(request.Tns, "tns")),
            "modify" => () => core.Modify(Need(request.Tns, "tns"), Need(request.Lrn, "lrn")),
            "disconnect" => () => core.Disconnect(Need(request.Tns, "tns")),
            "pool" => () => core.Pool(Need(request.Block, "block"), Need(request.To, "to"), Need(request.Lrn, "lrn")),
            "suspend" => () => AccountOf(core, request).IsSuspended = request.On,
            "downloads" => () => AccountOf(core, request).SetDownloads(request.On),
            "drop" => AccountOf(core, request).Abort,
            "status" => () => { }
            ,
            _ => throw new FormatException($"The actions are {Actions}."),
        };

    private async Task<object> RunAsync(NpacCore core, string action, Request request)
    {
        switch (action)
        {
            case "audit":
                var audit = await AccountOf(core, request).AuditAsync();
                var listed = audit
                    .Discrepancies.Take(MaxDiscrepanciesListed)
                    .Select(found => new { Expected = found.Expected?.ToString(), Actual = found.Actual?.ToString() });
                return new
                {
                    Compared = audit.RecordsCompared,
                    Discrepancies = audit.Discrepancies.Count,
                    First = listed,
                };
            case "bdd":
                var account = AccountOf(core, request);
                string folder = Path.Combine(files, NameOf(core.Region), $"{account.Spid}");
                return new
                {
                    Files = request.From is null
                        ? account.WriteFullFiles(folder)
                        : account.WriteTimeRangeFiles(folder, Arguments.ParseTime(request.From)),
                };
            default:
                ChangeOf(core, action, request)();
                return new
                {
                    Lsms = core.Accounts.Select(lsms => new
                    {
                        Spid = $"{lsms.Spid}",
                        Associated = lsms.IsAssociated,
                        Suspended = lsms.IsSuspended,
                        Pending = lsms.PendingMessages,
                    }),
                };
        }
    }

    private sealed record Request(
        string? Tns = null,
        string? Block = null,
        string? To = null,
        string? Lrn = null,
        string? Spid = null,
        string? From = null,
        bool On = true
    );
}
