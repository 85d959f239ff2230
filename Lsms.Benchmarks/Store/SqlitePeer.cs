using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Lsms.Benchmarks.Store;

/// <summary>The same data in SQLite, as a careful .NET developer would keep it: prepared statements, integer columns, a cache that holds it all.</summary>
internal sealed class SqlitePeer : IDisposable
{
    private const int Columns = 18;

    private readonly SqliteConnection _connection;
    private readonly SqliteCommand _insert;
    private readonly SqliteCommand _select;
    private readonly SqliteCommand _modify;
    private readonly SqliteCommand _delete;

    private SqlitePeer(string path)
    {
        Path = path;
        _connection = new($"Data Source={path};Pooling=False");
        _connection.Open();
        Execute("PRAGMA synchronous=FULL; PRAGMA cache_size=-2000000; PRAGMA temp_store=MEMORY; PRAGMA locking_mode=EXCLUSIVE");
        Execute(
            """
            CREATE TABLE sv (id INTEGER, tn INTEGER PRIMARY KEY, lrn INTEGER, spid TEXT, activated INTEGER, class_dpc INTEGER, class_ssn INTEGER,
            lidb_dpc INTEGER, lidb_ssn INTEGER, isvm_dpc INTEGER, isvm_ssn INTEGER, cnam_dpc INTEGER, cnam_ssn INTEGER,
            location TEXT, location_type TEXT, billing_id TEXT, lnp_type INTEGER, reason INTEGER)
            """
        );
        _insert = Prepare(
            $"INSERT OR REPLACE INTO sv VALUES ({string.Join(',', Enumerable.Range(0, Columns).Select(i => $"$p{i}"))})",
            Columns
        );
        _select = Prepare("SELECT lrn FROM sv WHERE tn = $p0", 1);
        _modify = Prepare("UPDATE sv SET lrn = $p1 WHERE id = $p0", 2);
        _delete = Prepare("DELETE FROM sv WHERE id = $p0", 1);
    }

    public string Path { get; }

    /// <summary>One transaction through the raw API, with the id index built at its end. Both are quicker than the usual way.</summary>
    public static SqlitePeer Load(string folder, string file)
    {
        var peer = new SqlitePeer(System.IO.Path.Combine(folder, "peer.db"));
        peer.Execute("BEGIN");
        sqlite3_prepare_v2(peer._connection.Handle, peer._insert.CommandText, out var insert);
        foreach (string line in File.ReadLines(file))
        {
            int column = 0;
            foreach (var range in line.AsSpan().Split('|'))
            {
                var text = line.AsSpan(range);
                column++;
                _ =
                    text.IsEmpty ? sqlite3_bind_null(insert, column)
                    : column is 4 or (>= 14 and <= 16) ? sqlite3_bind_text16(insert, column, text)
                    : sqlite3_bind_int64(insert, column, long.Parse(text, null));
            }

            Report.Require(
                sqlite3_step(insert) == SQLITE_DONE && sqlite3_reset(insert) == SQLITE_OK,
                "SQLite did not take a row"
            );
        }

        insert.Dispose();
        peer.Execute("CREATE INDEX sv_id ON sv (id); COMMIT; PRAGMA journal_mode=WAL");
        return peer;
    }

    public long Lookup(long tn)
    {
        _select.Parameters[0].Value = tn;
        return _select.ExecuteScalar() as long? ?? 0;
    }

    public void Commit(Change[] changes)
    {
        Execute(changes.Length > 1 ? "BEGIN" : null);
        foreach (var change in changes)
        {
            var command = change switch
            {
                PutChange => _insert,
                ModifyChange => _modify,
                _ => _delete,
            };
            object[] values = change switch
            {
                PutChange { Record: SubscriptionVersion sv } =>
                [
                    sv.Id,
                    sv.Tn.Value,
                    sv.Routing.Lrn.Value,
                    $"{sv.Routing.Spid}",
                    sv.ActivationTime.ToUnixTimeSeconds(),
                ],
                ModifyChange modify => [change.Key.Id!, long.Parse(modify.Patch.Values[RecordField.Lrn]!, null)],
                _ => [change.Key.Id!],
            };
            for (int i = 0; i < values.Length; i++)
            {
                command.Parameters[i].Value = values[i];
            }

            Report.Require(command.ExecuteNonQuery() == 1, "SQLite did not apply a change");
        }

        Execute(changes.Length > 1 ? "COMMIT" : null);
    }

    public void Dispose()
    {
        Array.ForEach([_insert, _select, _modify, _delete], command => command.Dispose());
        _connection.Dispose();
    }

    private SqliteCommand Prepare(string sql, int parameters)
    {
        var command = new SqliteCommand(sql, _connection);
        command.Parameters.AddRange(Enumerable.Range(0, parameters).Select(i => new SqliteParameter($"$p{i}", DBNull.Value)));
        command.Prepare();
        return command;
    }

    private void Execute(string? sql)
    {
        using var command = sql is null ? null : new SqliteCommand(sql, _connection);
        command?.ExecuteNonQuery();
    }
}
