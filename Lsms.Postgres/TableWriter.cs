namespace Lsms.Postgres;

/// <summary>Writes feed entries to the tables on one connection, with binary COPY. A lock keeps out a second writer.</summary>
internal sealed class TableWriter(NpgsqlConnection connection, string schema) : IAsyncDisposable
{
    private const int MaxBuffered = 20_000;

    private readonly Dictionary<(Region Region, RecordKind Kind, long Number), NpacRecord?> _changes = [];
    private CopyRows[] _filling = [.. Table.All.Select(table => new CopyRows(table))];
    private CopyRows[] _sent = [.. Table.All.Select(table => new CopyRows(table))];
    private Task _sending = Task.CompletedTask;
    private int _buffered;
    private NpgsqlTransaction? _transaction;

    /// <summary>The schema's name, quoted.</summary>
    public string QuotedSchema => schema;

    public static async Task<TableWriter> OpenAsync(NpgsqlDataSource database, string name, CancellationToken cancellationToken)
    {
        var writer = new TableWriter(await database.OpenConnectionAsync(cancellationToken).ConfigureAwait(false), $"\"{name}\"");
        try
        {
            await writer.PrepareAsync(cancellationToken).ConfigureAwait(false);
            return writer;
        }
        catch
        {
            await writer.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public NpgsqlCommand Command(string sql, params object[] values)
    {
        // A snapshot's delete, or an audit's checksums, may take minutes.
        var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        command.Parameters.AddRange(values.Select(value => new NpgsqlParameter { Value = value }).ToArray());
        return command;
    }

    public async Task<long> ReadPositionAsync(string subscription, CancellationToken cancellationToken) =>
        await RunAsync($"SELECT position FROM {schema}.state WHERE subscription = $1", [subscription], cancellationToken)
            .ConfigureAwait(false) as long?
        ?? 0;

    public Task AddAsync(RecordEntry entry, CancellationToken cancellationToken)
    {
        // A snapshot's ranges are already empty.
        if (entry.Reason == FeedReason.Snapshot)
        {
            _filling[(int)entry.Key.Kind].Add(entry.Region, entry.After!);
        }
        else
        {
            _changes[(entry.Region, entry.Key.Kind, entry.Key.Number.GetValueOrDefault())] = entry.After;
        }

        return ++_buffered >= MaxBuffered ? StartSendingAsync(cancellationToken) : Task.CompletedTask;
    }

    /// <summary>Deletes, and does not truncate, so that readers keep the old rows until the commit.</summary>
    public async Task ClearAsync(IEnumerable<RegionRange> ranges, CancellationToken cancellationToken)
    {
        await FlushAsync(cancellationToken).ConfigureAwait(false);

        // One statement for each range: a join on ranges may be planned as a scan of the table for each.
        foreach (var (region, range) in ranges)
        {
            var table = Table.All[(int)range.Kind];
            await RunAsync(
                    $"DELETE FROM {schema}.{table.Name} WHERE region = $1 AND {table.Number} BETWEEN $2 AND $3",
                    [StoreJson.NameOf(region), range.First, range.Last],
                    cancellationToken
                )
                .ConfigureAwait(false);
        }
    }

    public async Task CommitAsync((string Subscription, long Position)? state, CancellationToken cancellationToken)
    {
        await FlushAsync(cancellationToken).ConfigureAwait(false);
        await (
            state is var (subscription, position)
                ? RunAsync(
                    $"UPDATE {schema}.state SET subscription = $1, position = $2",
                    [subscription, position],
                    cancellationToken
                )
                : Task.CompletedTask
        ).ConfigureAwait(false);
        await _transaction!.CommitAsync(cancellationToken).ConfigureAwait(false);
        await _transaction.DisposeAsync().ConfigureAwait(false);
        _transaction = null;
    }

    public async ValueTask DisposeAsync()
    {
        await _sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // A pooled connection would keep the lock until its next use.
        await ((Task)UnlockAsync()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await connection.DisposeAsync().ConfigureAwait(false);

        async Task<object?> UnlockAsync()
        {
            await (_transaction?.DisposeAsync().AsTask() ?? Task.CompletedTask).ConfigureAwait(false);
            return await RunAsync("SELECT pg_advisory_unlock_all()", [], CancellationToken.None).ConfigureAwait(false);
        }
    }

    private async Task PrepareAsync(CancellationToken cancellationToken)
    {
        if (
            await RunAsync("SELECT pg_try_advisory_lock(hashtext('lsms'), hashtext($1))", [schema], cancellationToken)
                .ConfigureAwait(false)
            is not true
        )
        {
            throw new NpgsqlException($"Another copy is writing the schema {schema}.");
        }

        string start = $"""
            CREATE SCHEMA IF NOT EXISTS {schema};
            CREATE TABLE IF NOT EXISTS {schema}.state (version integer NOT NULL, subscription text, position bigint);
            INSERT INTO {schema}.state SELECT {Schema.Version} WHERE NOT EXISTS (SELECT FROM {schema}.state);
            SELECT version FROM {schema}.state
            """;
        if (await RunAsync(start, [], cancellationToken).ConfigureAwait(false) is int version and > Schema.Version)
        {
            throw new InvalidOperationException(
                $"The schema {schema} has version {version}, and this version of Lsms writes {Schema.Version}. Upgrade Lsms."
            );
        }

        await RunAsync(Schema.Create(schema), [], cancellationToken).ConfigureAwait(false);
    }

    private async Task<object?> RunAsync(string sql, object[] values, CancellationToken cancellationToken)
    {
        await using var command = Command(sql, values);
        return await command.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false);
    }

    private async Task FlushAsync(CancellationToken cancellationToken)
    {
        await StartSendingAsync(cancellationToken).ConfigureAwait(false);
        await _sending.ConfigureAwait(false);
    }

    /// <summary>Returns while the server still takes in the rows, so that the next ones are read meanwhile.</summary>
    private async Task StartSendingAsync(CancellationToken cancellationToken)
    {
        await _sending.ConfigureAwait(false);
        _transaction ??= await connection.BeginTransactionAsync(cancellationToken).ConfigureAwait(false);
        foreach (var same in _changes.Keys.GroupBy(key => (key.Region, Table: Table.All[(int)key.Kind]), key => key.Number))
        {
            await RunAsync(
                    $"DELETE FROM {schema}.{same.Key.Table.Name} WHERE region = $1 AND {same.Key.Table.Number} = ANY($2)",
                    [StoreJson.NameOf(same.Key.Region), same.ToArray()],
                    cancellationToken
                )
                .ConfigureAwait(false);
        }

        foreach (var (key, record) in _changes.Where(change => change.Value is not null))
        {
            _filling[(int)key.Kind].Add(key.Region, record!);
        }

        _changes.Clear();
        (_filling, _sent, _buffered) = (_sent, _filling, 0);
        _sending = SendAsync();

        async Task SendAsync()
        {
            foreach (var rows in _sent)
            {
                await rows.SendAsync(connection, schema, cancellationToken).ConfigureAwait(false);
            }
        }
    }
}
