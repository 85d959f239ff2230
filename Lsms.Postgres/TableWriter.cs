namespace Lsms.Postgres;

/// <summary>Writes feed entries to the tables on one connection, with binary COPY. A lock keeps out a second writer.</summary>
internal sealed class TableWriter(NpgsqlConnection connection, string schema) : IAsyncDisposable
{
    private const int MaxBuffered = 20_000;

    private readonly Dictionary<(Region Region, RecordKind Kind, long Number), NpacRecord?> _changes = [];
    private readonly List<(Region Region, NpacRecord Record)> _additions = [];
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
            _additions.Add((entry.Region, entry.After!));
        }
        else
        {
            _changes[(entry.Region, entry.Key.Kind, entry.Key.Number.GetValueOrDefault())] = entry.After;
        }

        return _changes.Count + _additions.Count >= MaxBuffered ? FlushAsync(cancellationToken) : Task.CompletedTask;
    }

    /// <summary>Deletes, and does not truncate, so that readers keep the old rows until the commit.</summary>
    public async Task ClearAsync(IEnumerable<RegionRange> ranges, CancellationToken cancellationToken)
    {
        await FlushAsync(cancellationToken).ConfigureAwait(false);
        await DeleteAsync(ranges, cancellationToken).ConfigureAwait(false);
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
        // A pooled connection would keep the lock until its next use.
        await ((Task)UnlockAsync()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await connection.DisposeAsync().ConfigureAwait(false);

        async Task<object?> UnlockAsync()
        {
            await (_transaction?.DisposeAsync() ?? default).ConfigureAwait(false);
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

    private async Task DeleteAsync(IEnumerable<RegionRange> ranges, CancellationToken cancellationToken)
    {
        foreach (var same in ranges.GroupBy(part => (part.Region, Table: Table.All[(int)part.Range.Kind]), part => part.Range))
        {
            await RunAsync(
                    $"DELETE FROM {schema}.{same.Key.Table.Name} USING unnest($2, $3) ranges (low, high) WHERE region = $1 AND {same.Key.Table.Number} BETWEEN low AND high",
                    [
                        StoreJson.NameOf(same.Key.Region),
                        same.Select(range => range.First).ToArray(),
                        same.Select(range => range.Last).ToArray(),
                    ],
                    cancellationToken
                )
                .ConfigureAwait(false);
        }
    }

    private async Task FlushAsync(CancellationToken cancellationToken)
    {
        _transaction ??= await connection.BeginTransactionAsync(cancellationToken).ConfigureAwait(false);
        await DeleteAsync(
                _changes.Keys.Select(key => new RegionRange(key.Region, new(key.Kind, key.Number, key.Number))),
                cancellationToken
            )
            .ConfigureAwait(false);
        _additions.AddRange(
            _changes.Where(change => change.Value is not null).Select(change => (change.Key.Region, change.Value!))
        );
        foreach (var same in _additions.GroupBy(row => Table.All[(int)row.Record.Key.Kind]))
        {
            await using var copy = await connection
                .BeginBinaryImportAsync($"COPY {schema}.{same.Key.Name} FROM STDIN (FORMAT BINARY)", cancellationToken)
                .ConfigureAwait(false);
            foreach (var (region, record) in same)
            {
                // Writing without an await for every value is several times faster, and blocks for a buffer at most.
                copy.StartRow();
                copy.Write(StoreJson.NameOf(region), NpgsqlTypes.NpgsqlDbType.Text);
                copy.Write(record.Key.Number.GetValueOrDefault(), NpgsqlTypes.NpgsqlDbType.Bigint);
                foreach (var column in same.Key.Columns)
                {
                    column.Write(copy, record);
                }
            }

            await copy.CompleteAsync(cancellationToken).ConfigureAwait(false);
        }

        _changes.Clear();
        _additions.Clear();
    }
}
