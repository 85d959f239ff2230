using System.Net;
using System.Security.Cryptography;
using System.Text;
using Lsms.Hosting.Regions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Lsms.Hosting.Lookups;

/// <summary>The HTTP server: who may ask, and which path goes where.</summary>
internal sealed class HttpServer(IServiceProvider services, LookupOptions options, AllowList allowed)
{
    private const string RoutesPath = "/v1/routes",
        RecordsPath = "/v1/records/";

    // These hold no data, so a browser can fetch them before it has the key.
    private static readonly Dictionary<string, (string Resource, string Type)> Assets = new()
    {
        ["/"] = ("status.html", "text/html; charset=utf-8"),
        ["/status.css"] = ("status.css", "text/css"),
        ["/status.js"] = ("status.js", "text/javascript"),
        ["/openapi.json"] = ("openapi.json", "application/json"),
    };

    private readonly RouteEndpoints _routes = new(services.GetRequiredService<RoutingStore>(), new(options));
    private readonly byte[]? _key = options.ApiKey is null ? null : Encoding.UTF8.GetBytes(options.ApiKey);

    public static WebApplication Create(IPEndPoint address, IServiceProvider services, LookupOptions options, AllowList allowed)
    {
        var (builder, extensions, server) = (
            WebServer.CreateBuilder(address, 1 << 20),
            services.GetServices<HttpExtension>().ToList(),
            new HttpServer(services, options, allowed)
        );
        extensions.ForEach(extension => extension.AddServices(builder));
        var app = builder.Build();
        app.Use(server.AnswerAsync);
        extensions.ForEach(extension => extension.Use(app));
        app.Run(context =>
            ProblemAsync(context, StatusCodes.Status404NotFound, "There is nothing at this path. See /openapi.json.")
        );
        return app;
    }

    public static Task ProblemAsync(HttpContext context, int status, string detail, string? result = null) =>
        Results
            .Problem(
                detail,
                statusCode: status,
                extensions: result is null ? null : new Dictionary<string, object?> { ["result"] = result }
            )
            .ExecuteAsync(context);

    private static Task OnlyAsync(HttpContext context, string method, Func<Task> answer)
    {
        if (context.Request.Method == method)
        {
            return answer();
        }

        context.Response.Headers.Allow = method;
        return ProblemAsync(context, StatusCodes.Status405MethodNotAllowed, $"This path takes {method}.");
    }

    private static Task AssetAsync(HttpContext context, (string Resource, string Type) asset)
    {
        context.Response.Headers.ContentSecurityPolicy = "default-src 'self'; frame-ancestors 'none'";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        return Results
            .Stream(typeof(HttpServer).Assembly.GetManifestResourceStream(asset.Resource)!, asset.Type)
            .ExecuteAsync(context);
    }

    public Task AnswerAsync(HttpContext context, RequestDelegate next)
    {
        string path = context.Request.Path.Value ?? "";
        if (!allowed.Allows(context.Connection.RemoteIpAddress))
        {
            return ProblemAsync(context, StatusCodes.Status403Forbidden, "This address is not on the allow list.");
        }

        if (_key is not null && !Assets.ContainsKey(path) && path != "/healthz" && !HasKey(context.Request.Headers))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            return ProblemAsync(
                context,
                StatusCodes.Status401Unauthorized,
                "Give the API key in an X-Api-Key header, or as a bearer token."
            );
        }

        return path.StartsWith(RoutesPath + "/", StringComparison.Ordinal) && context.Request.Method == HttpMethods.Get
            ? _routes.GetAsync(context, path.AsSpan(RoutesPath.Length + 1))
            : AnswerOtherAsync(context, path, next);
    }

    private Task AnswerOtherAsync(HttpContext context, string path, RequestDelegate next) =>
        path switch
        {
            RoutesPath => OnlyAsync(context, HttpMethods.Post, () => _routes.PostAsync(context)),
            "/v1/status" => OnlyAsync(context, HttpMethods.Get, () =>
                context.Response.WriteAsJsonAsync(services.GetRequiredService<StatusReport>().Create())
            ),
            "/healthz" => HealthAsync(context),
            _ when path.StartsWith(RoutesPath + "/", StringComparison.Ordinal) => OnlyAsync(context, HttpMethods.Get, () =>
                Task.CompletedTask
            ),
            _ when path.StartsWith(RecordsPath, StringComparison.Ordinal) => OnlyAsync(context, HttpMethods.Get, () =>
                _routes.GetRecordAsync(context, path[RecordsPath.Length..])
            ),
            _ when Assets.TryGetValue(path, out var asset) => OnlyAsync(context, HttpMethods.Get, () =>
                AssetAsync(context, asset)
            ),
            _ => next(context),
        };

    private bool HasKey(IHeaderDictionary headers) =>
        CryptographicOperations.FixedTimeEquals(
            _key,
            Encoding.UTF8.GetBytes(
                (string?)headers["X-Api-Key"]
                    ?? (
                        $"{headers.Authorization}".Split(' ', 2) is [var scheme, var token]
                        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
                            ? token
                            : ""
                    )
            )
        );

    private async Task HealthAsync(HttpContext context)
    {
        var report = await services
            .GetRequiredService<HealthCheckService>()
            .CheckHealthAsync(context.RequestAborted)
            .ConfigureAwait(false);
        await Results
            .Text(
                $"{report.Status}\n",
                statusCode: report.Status == HealthStatus.Unhealthy
                    ? StatusCodes.Status503ServiceUnavailable
                    : StatusCodes.Status200OK
            )
            .ExecuteAsync(context)
            .ConfigureAwait(false);
    }
}
