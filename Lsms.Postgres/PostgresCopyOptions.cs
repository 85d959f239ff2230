using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Lsms.Postgres;

/// <summary>Where a <see cref="PostgresCopy"/> is kept.</summary>
public sealed record PostgresCopyOptions
{
    /// <summary>The schema, which the copy creates and owns: lower-case letters, digits and underscores. The default is <c>lsms</c>.</summary>
    public string Schema { get; init; } = "lsms";

    /// <summary>The name of the feed subscription. Each copy needs its own. The default is <c>postgres</c>.</summary>
    public string Subscription { get; init; } = "postgres";

    /// <summary>Filters and point codes. By default, everything as it is.</summary>
    public FeedSettings Settings { get; init; } = new();

    /// <summary>The clock for the waits between attempts.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Where the copy logs.</summary>
    public ILoggerFactory LoggerFactory { get; init; } = NullLoggerFactory.Instance;
}
