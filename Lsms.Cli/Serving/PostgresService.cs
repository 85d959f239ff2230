using Lsms.Postgres;
using Lsms.Store;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Lsms.Cli.Serving;

/// <summary>Keeps one PostgreSQL copy of the store current.</summary>
internal sealed class PostgresService(PostgresService.Settings settings, RoutingStore store, ILoggerFactory loggers)
    : BackgroundService
{
    private readonly NpgsqlDataSource _database = NpgsqlDataSource.Create(settings.ConnectionString);

    public override void Dispose()
    {
        base.Dispose();
        _database.Dispose();
    }

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        // A bad setting stops the start, rather than the server a moment later.
        _ = Copy();
        return base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Copy().RunAsync(stoppingToken);

    private PostgresCopy Copy() =>
        new(
            store,
            _database,
            new()
            {
                Schema = settings.Schema,
                Subscription = settings.Subscription,
                LoggerFactory = loggers,
            }
        );

    public sealed class Settings
    {
        public string ConnectionString { get; set; } = "";

        public string Schema { get; set; } = new PostgresCopyOptions().Schema;

        public string Subscription { get; set; } = new PostgresCopyOptions().Subscription;
    }
}
