using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using Microsoft.AspNetCore.Http;
using static Lsms.Hosting.Lookups.HttpServer;
using static Lsms.Store.StoreJson;

namespace Lsms.Hosting.Lookups;

/// <summary>Lookups over HTTP: one number, a batch, and the whole record that decided.</summary>
internal sealed class RouteEndpoints(RoutingStore store, AnswerForm form)
{
    private const int MaxBatch = 10_000;

    [ThreadStatic]
    private static (ArrayBufferWriter<byte> Bytes, Utf8JsonWriter Json)? _scratch;

    public Task GetAsync(HttpContext context, ReadOnlySpan<char> text)
    {
        if (Find(context, text, out var route) is { } problem)
        {
            return problem;
        }

        var (bytes, json) = _scratch ??= new ArrayBufferWriter<byte>(256) is var buffer
            ? (buffer, new Utf8JsonWriter(buffer, new() { SkipValidation = true }))
            : default;
        bytes.ResetWrittenCount();
        bool asText =
            (context.Request.QueryString.HasValue && context.Request.Query["format"] == "text")
            || ((string?)context.Request.Headers.Accept)?.StartsWith("text/plain", StringComparison.OrdinalIgnoreCase) == true;
        if (asText)
        {
            Utf8.TryWrite(bytes.GetSpan(16), $"{form.RoutingNumber(route)}\n", out int length);
            bytes.Advance(length);
        }
        else
        {
            json.Reset();
            WriteRoute(json, "", route);
            json.Flush();
        }

        var response = context.Response;
        (response.ContentType, response.ContentLength, response.Headers.CacheControl) = (
            asText ? "text/plain" : "application/json",
            bytes.WrittenCount,
            "no-store"
        );

        // The write copies the bytes before it returns, so the buffer is free again even if it has to wait.
        var writing = response.BodyWriter.WriteAsync(bytes.WrittenMemory);
        return writing.IsCompletedSuccessfully ? Task.CompletedTask : writing.AsTask();
    }

    /// <summary>Answers a JSON array of numbers with an array of routes, in the same order.</summary>
    public async Task PostAsync(HttpContext context)
    {
        try
        {
            using var body = await JsonDocument
                .ParseAsync(context.Request.Body, new() { MaxDepth = 2 }, context.RequestAborted)
                .ConfigureAwait(false);
            string[] numbers =
                body.RootElement.GetArrayLength() <= MaxBatch
                    ? [.. body.RootElement.EnumerateArray().Select(item => $"{item}")]
                    : throw new BadHttpRequestException("", StatusCodes.Status413PayloadTooLarge);
            context.Response.ContentType = "application/json";
            using var json = new Utf8JsonWriter(context.Response.BodyWriter);
            json.WriteStartArray();
            Array.ForEach(numbers, text =>
                WriteRoute(json, text, PhoneNumber.TryParse(text, out var tn) ? store.Lookup(tn) : null)
            );
            json.WriteEndArray();
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or BadHttpRequestException)
        {
            await ProblemAsync(
                    context,
                    (e as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest,
                    $"The body must be a JSON array of at most {MaxBatch} numbers, within 1 MiB."
                )
                .ConfigureAwait(false);
        }
    }

    public async Task GetRecordAsync(HttpContext context, string text)
    {
        if (Find(context, text, out var route) is { } problem)
        {
            await problem.ConfigureAwait(false);
            return;
        }

        var (region, tn) = (route.Region.GetValueOrDefault(), route.Tn);
        var key = route.Result switch
        {
            RouteResult.Ported => RecordKey.For(tn, null),
            RouteResult.Pooled => RecordKey.ForBlock(tn.NpaNxxX, null),
            _ => RecordKey.For(tn.NpaNxx, null),
        };
        var record = await store.GetAsync(region, key, context.RequestAborted).ConfigureAwait(false);
        var provider = route.Spid is { } spid
            ? await store.GetAsync(region, RecordKey.For(spid), context.RequestAborted).ConfigureAwait(false)
            : null;
        await context
            .Response.WriteAsJsonAsync(
                new JsonObject
                {
                    ["provider"] = (provider as ServiceProvider)?.Name,
                    ["record"] = record is null
                        ? null
                        : new JsonObject(
                            RecordFields
                                .ValuesOf(record)
                                .Select(pair => KeyValuePair.Create(NameOf(pair.Key), (JsonNode?)pair.Value))
                        )
                        {
                            ["kind"] = NameOf(key.Kind),
                            ["number"] = $"{record.Key.Number}",
                            ["id"] = record.Key.Id,
                            ["since"] = TextOf(RecordFields.BirthOf(record).GetValueOrDefault()),
                        },
                }
            )
            .ConfigureAwait(false);
    }

    /// <summary>Gives the problem that is being answered, or null if there is a route.</summary>
    private Task? Find(HttpContext context, ReadOnlySpan<char> text, out Route route)
    {
        bool isNumber = PhoneNumber.TryParse(text, out var tn);
        route = isNumber ? store.Lookup(tn) : default;
        return !isNumber
                ? ProblemAsync(
                    context,
                    StatusCodes.Status400BadRequest,
                    "A phone number needs 10 digits, of which the first and fourth are 2 to 9.",
                    "invalid"
                )
            : route.Result == RouteResult.NotCovered
                ? ProblemAsync(context, StatusCodes.Status404NotFound, "No loaded region knows this number's NPA.", "not-covered")
            : null;
    }
}
