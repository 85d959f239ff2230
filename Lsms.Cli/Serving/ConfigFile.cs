using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace Lsms.Cli.Serving;

/// <summary>A JSON configuration file. Environment variables override it, and its paths start from its own folder.</summary>
internal sealed class ConfigFile
{
    private readonly string _folder;

    /// <summary>With no path, only the environment and the working folder count.</summary>
    public ConfigFile(string? path, params string[] sections)
    {
        _folder = path is null ? Path.GetFullPath(".") : Path.GetDirectoryName(Path.GetFullPath(path))!;
        try
        {
            var file = new ConfigurationBuilder()
                .AddJsonStream(new MemoryStream(path is null ? "{}"u8.ToArray() : File.ReadAllBytes(path)))
                .Build();
            if (
                file.GetChildren()
                    .FirstOrDefault(found => !sections.Append("Logging").Contains(found.Key, StringComparer.OrdinalIgnoreCase)) is
                { } unknown
            )
            {
                throw new FormatException(
                    $"'{unknown.Key}' is not one of the sections {string.Join(", ", sections)} and Logging."
                );
            }

            Root = new ConfigurationBuilder().AddConfiguration(file).AddEnvironmentVariables().Build();
        }
        catch (Exception e) when (e is System.Text.Json.JsonException or FormatException)
        {
            throw new FormatException($"{path}: {e.Message}", e);
        }
    }

    public IConfiguration Root { get; }

    /// <summary>Puts a failure of the configuration binder in an operator's words, or returns null for any other.</summary>
    public static string? Explain(Exception e) =>
        e is not InvalidOperationException || e.Source != typeof(ConfigurationBinder).Assembly.GetName().Name ? null
        : e.GetBaseException().Message.Split("were not found on the instance of ") is [_, var rest]
            ? $"The configuration has an unknown setting: {rest.Split(": ", 2)[^1]}."
        : $"The configuration has a value of the wrong form. {(e.InnerException as InvalidOperationException ?? e).Message}";

    public T? Get<T>(string section) => Root.GetSection(section).Get<T>(binder => binder.ErrorOnUnknownConfiguration = true);

    public string Resolve(string path) => path.Length == 0 ? path : Path.Combine(_folder, path);

    public void ResolvePaths(Hosting.TlsOptions tls) =>
        (tls.Certificate, tls.CertificateKey, tls.Authority) = (
            Resolve(tls.Certificate),
            Resolve(tls.CertificateKey),
            Resolve(tls.Authority)
        );

    /// <summary>Logs one line an event to standard error.</summary>
    public void Configure(ILoggingBuilder logging)
    {
        logging
            .AddFilter("Microsoft", LogLevel.None)
            .AddConfiguration(Root.GetSection("Logging"))
            .AddSimpleConsole(console =>
                (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ssZ ")
            );
        logging.Services.Configure<ConsoleLoggerOptions>(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
    }
}
