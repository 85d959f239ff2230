using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;

namespace Lsms.Postgres;

/// <summary>Keeps PostgreSQL tables equal to a store. The feed position commits with the rows, so readers never see half of a change or a load.</summary>
public sealed partial class PostgresCopy
{
    private readonly RoutingStore _store;
    private readonly NpgsqlDataSource _database;
    private readonly PostgresCopyOptions _options;
    private readonly ILogger _logger;
    private int _failures;

    /// <summary>Makes a copy that does nothing until it is run. It owns neither the store nor the data source.</summary>
    /// <exception cref="ArgumentException">The schema's name is not valid.</exception>
    public PostgresCopy(RoutingStore store, NpgsqlDataSource database, PostgresCopyOptions? options = null)
    {
        (_store, _database, _options) = (store, database, options ?? new());
        _logger = _options.LoggerFactory.CreateLogger<PostgresCopy>();
        if (
            _options.Schema is not { Length: > 0 and < 64 }
            || !_options.Schema.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '_')
        )
        {
            throw new ArgumentException("The schema's name must be 1 to 63 lower-case letters, digits and underscores.");
        }
    }

    /// <summary>Follows the store until canceled. When the server or the store fails, it logs that and tries again with backoff.</summary>
    /// <exception cref="InvalidOperationException">A later version of Lsms made the schema.</exception>
    public async Task RunAsync(CancellationToken cancellationToken) =>
        await new ResiliencePipelineBuilder { TimeProvider = _options.TimeProvider }
            .AddRetry(
                new RetryStrategyOptions
                {
                    ShouldHandle = new PredicateBuilder()
                        .Handle<NpgsqlException>()
                        .Handle<IOException>()
                        .Handle<TimeoutException>()
                        .Handle<StoreException>(),
                    MaxRetryAttempts = int.MaxValue,
                    // The wait grows with the failures since the last commit, not since the start.
                    DelayGenerator = _ => new(TimeSpan.FromMilliseconds(Math.Min(10_000, 200 << Math.Min(_failures++, 6)))),
                    OnRetry = attempt =>
                    {
                        LogRetry(_options.Subscription, attempt.RetryDelay, attempt.Outcome.Exception?.Message);
                        return default;
                    },
                }
            )
            .Build()
            .ExecuteAsync(async token => await CopyAsync(follow: true, token).ConfigureAwait(false), cancellationToken)
            .ConfigureAwait(false);

    /// <summary>Brings the copy up to date once, and returns.</summary>
    /// <exception cref="NpgsqlException">The server failed, or this schema is being written by another copy.</exception>
    public Task CatchUpAsync(CancellationToken cancellationToken = default) => CopyAsync(follow: false, cancellationToken);

    /// <summary>Finds the SVs and blocks that the tables have wrong, by checksums computed in the server, and repairs them.</summary>
    /// <remarks>The copy must not be running meanwhile.</remarks>
    /// <exception cref="NpgsqlException">The server failed, or this schema is being written by another copy.</exception>
    public async Task<ElementAuditResult> AuditAsync(CancellationToken cancellationToken = default)
    {
        await using var writer = await TableWriter.OpenAsync(_database, _options.Schema, cancellationToken).ConfigureAwait(false);
        var subscription = await _store
            .Feed.SubscribeAsync(_options.Subscription, _options.Settings, cancellationToken)
            .ConfigureAwait(false);
        return await subscription.AuditAsync(new PostgresElement(writer), cancellationToken).ConfigureAwait(false);
    }

    private async Task CopyAsync(bool follow, CancellationToken cancellationToken)
    {
        var subscription = await _store
            .Feed.SubscribeAsync(_options.Subscription, _options.Settings, cancellationToken)
            .ConfigureAwait(false);
        await using var writer = await TableWriter.OpenAsync(_database, _options.Schema, cancellationToken).ConfigureAwait(false);
        long position = await writer.ReadPositionAsync(_options.Subscription, cancellationToken).ConfigureAwait(false);
        await foreach (
            var entry in subscription
                .ReadAsync(new() { After = position, Follow = follow }, cancellationToken)
                .ConfigureAwait(false)
        )
        {
            switch (entry)
            {
                case RecordEntry record:
                    await writer.AddAsync(record, cancellationToken).ConfigureAwait(false);
                    break;
                case SnapshotStart snapshot:
                    await writer.ClearAsync(snapshot.Ranges, cancellationToken).ConfigureAwait(false);
                    break;
                case Checkpoint:
                    await writer.CommitAsync((_options.Subscription, entry.Position), cancellationToken).ConfigureAwait(false);
                    await subscription.ConfirmAsync(entry.Position, cancellationToken).ConfigureAwait(false);
                    _failures = 0;
                    break;
            }
        }
    }

    [LoggerMessage(300, LogLevel.Warning, "The PostgreSQL copy '{Subscription}' failed, and tries again in {Delay}. {Reason}")]
    private partial void LogRetry(string subscription, TimeSpan delay, string? reason);
}
