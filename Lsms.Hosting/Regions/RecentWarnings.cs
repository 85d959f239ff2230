using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;

namespace Lsms.Hosting.Regions;

/// <summary>Keeps the last warnings that Lsms logged, for the status page.</summary>
internal sealed class RecentWarnings(TimeProvider clock) : ILoggerProvider, ILogger
{
    private const int Kept = 20;

    private readonly ConcurrentQueue<(DateTimeOffset Time, string Text)> _warnings = [];

    public IEnumerable<(DateTimeOffset Time, string Text)> NewestFirst => _warnings.Reverse();

    public ILogger CreateLogger(string categoryName) =>
        categoryName.StartsWith("Lsms.", StringComparison.Ordinal) ? this : NullLogger.Instance;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (IsEnabled(logLevel))
        {
            _warnings.Enqueue((clock.GetUtcNow(), formatter(state, exception)));
            _ = _warnings.Count > Kept && _warnings.TryDequeue(out _);
        }
    }

    public void Dispose() { }
}
