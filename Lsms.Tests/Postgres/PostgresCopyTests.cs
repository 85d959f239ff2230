using Lsms.Postgres;
using Lsms.Tests.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;
using Npgsql;

namespace Lsms.Tests.Postgres;

[Trait("Interop", "postgres")]
public sealed class PostgresCopyTests(PostgresServer server) : IClassFixture<PostgresServer>
{
    [SkippableFact]
    public async Task Route_agrees_with_lookup_after_a_load_live_changes_a_migration_and_a_restart()
    {
        var database = await server.OpenAsync();
        using var folder = new TempFolder();
        await using var store = RoutingStore.CreateInMemory();
        using var logs = new FakeLoggerProvider();
        using var loggers = new LoggerFactory([logs]);
        using var stop = new CancellationTokenSource();
        var running = Task.Run(() => new PostgresCopy(store, database, new() { LoggerFactory = loggers }).RunAsync(stop.Token));
        long[] touched =
        [
            .. Enumerable.Range(0, 3100).Select(i => 3125550000L + (i * 7)),
            3125550142,
            3129990000,
            2125550100,
            7735550000,
        ];

        await store.ApplyAsync(Put(Code(1)));
        await AgreeAsync();
        await store.LoadAsync(Region.Midwest, [folder.Write(BddText.Full(1), BddText.Rows(45_000, step: 7))]);
        await AgreeAsync();

        await store.ApplyAsync(
            Put(Block(1), 1),
            Delete(SvId(1), 2),
            Delete(SvId(500), 2, DownloadReason.DeletePto),
            Modify(SvId(2), RecordField.Lrn, LrnB, 3),
            Put(Sv(9001, "3125550014", LrnB, "X204", 4), 4),
            Put(Sv(9002, Tn, "0000000000", "0101", 5), 5)
        );
        await AgreeAsync();

        await store.MigrateAsync(
            Region.Midwest,
            [folder.Write("SIC-SMURF-LRN.5678.X205.02-06-2026000000", $"5678|X205|{LrnA}\r")]
        );
        Assert.Equal("ported 7735550000 X205", store.RouteOf("3125550021"));
        await AgreeAsync();

        await server.StopAsync();
        await store.ApplyAsync(Delete(SvId(9001), 3000), Put(Sv(9003, "3129990000", activated: 3000), 3000));
        await TestHost.UntilAsync(() => running.IsCompleted || logs.Collector.Count > 0);
        await server.StartAsync();
        await AgreeAsync();

        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);

        async Task AgreeAsync()
        {
            await TestHost.UntilAsync(() => running.IsCompleted || store.Feed.GetStatus() is [{ Lag: 0, Position: > 0 }]);
            await (running.IsCompleted ? running : Task.CompletedTask);
            await AssertAgreesAsync(store, database, "lsms", touched);
        }
    }

    [SkippableFact]
    public async Task Route_agrees_with_lookup_before_during_and_after_permissive_dialing_and_when_the_split_is_removed()
    {
        var (database, clock) = (await server.OpenAsync(), new FakeTimeProvider(Start));
        await using var store = RoutingStore.CreateInMemory(new() { TimeProvider = clock });
        var copy = new PostgresCopy(store, database, new() { Schema = "split" });
        await store.ApplyAsync(Put(Code(8)), Put(Code(9, "464555")), Put(Sv(1)), Put(Block(2, "3125557")));
        await AgreeAsync();
        await store.AddSplitAsync(Region.Midwest, new(new(312555), new(464555), At(10), At(20)));
        await AgreeAsync();
        foreach (int minute in new[] { 10, 20 })
        {
            clock.SetUtcNow(At(minute));
            await AgreeAsync();
            await store.ApplyAsync(Put(Sv(minute, "4645550143", minute == 10 ? LrnB : LrnA, activated: minute), minute));
            await AgreeAsync();
        }

        await store.RemoveSplitAsync(Region.Midwest, new(312555));
        await AgreeAsync();

        async Task AgreeAsync()
        {
            await copy.CatchUpAsync();
            await AssertAgreesAsync(
                store,
                database,
                "split",
                [3125550142, 4645550142, 3125550143, 4645550143, 3125557001, 4645557001]
            );
        }
    }

    [SkippableFact]
    public async Task An_audit_repairs_changed_missing_and_extra_rows()
    {
        var database = await server.OpenAsync();
        await using var store = RoutingStore.CreateInMemory();
        using var folder = new TempFolder();
        await store.LoadAsync(Region.Midwest, [folder.Write(BddText.Full(1), BddText.Rows(3000))]);
        await store.ApplyAsync(Put(Block(1, "3125559")));
        var copy = new PostgresCopy(store, database, new() { Schema = "audited" });
        await copy.CatchUpAsync();
        Assert.Equal(0, (await copy.AuditAsync()).Repairs);

        await QueryAsync(
            database,
            """
            UPDATE audited.sv SET lrn = 2125550000 WHERE tn = 3125550001;
            UPDATE audited.sv SET cnam_ssn = 9 WHERE tn = 3125551001;
            UPDATE audited.sv SET tn = 3125558000 WHERE tn = 3125552999;
            DELETE FROM audited.block
            """
        );

        // A row that has no phone number could never be repaired.
        await Assert.ThrowsAsync<PostgresException>(() =>
            QueryAsync(database, "UPDATE audited.sv SET tn = 5 WHERE tn = 3125550002")
        );
        Assert.Equal((3001, 5), await copy.AuditAsync() is var result ? (result.Records, result.Repairs) : default);
        Assert.Equal(0, (await copy.AuditAsync()).Repairs);
        await AssertAgreesAsync(store, database, "audited", [3125550001, 3125552999, 3125558000, 3125559000]);
    }

    [SkippableFact]
    public async Task Every_kind_of_record_is_copied_and_a_dropped_schema_is_filled_again()
    {
        var database = await server.OpenAsync();
        await using var bench = await Bench.StartAsync();
        bench.Npac.Port(Tn, "5678", LrnA);
        bench.Npac.Pool("3125557", "X204", LrnB);
        await bench.SettleAsync();
        var copy = new PostgresCopy(bench.Store, database, new() { Schema = "kinds" });
        await copy.CatchUpAsync();
        await QueryAsync(database, "DROP SCHEMA kinds CASCADE");
        await copy.CatchUpAsync();

        foreach (var table in Table.All)
        {
            Assert.Equal(
                [$"{bench.Store.CountOf(table.Kind)}"],
                await QueryAsync(database, $"SELECT count(*)::text FROM kinds.{table.Name}")
            );
        }

        var sv = await bench.Store.FindAsync(PhoneNumber.Parse(Tn));
        Assert.Equal(
            [$"{sv!.Id} {sv.ActivationTime.ToUnixTimeMilliseconds()} Provider 5678"],
            await QueryAsync(
                database,
                "SELECT concat_ws(' ', id, (extract(epoch FROM activated) * 1000)::bigint, name) FROM kinds.sv JOIN kinds.provider USING (spid)"
            )
        );
        Assert.Equal(
            ["ported", "ported", "invalid", "invalid"],
            await QueryAsync(
                database,
                "SELECT result FROM unnest(ARRAY['+1 (312) 555-0142', '3125550142', '3120550142', 'x']) tn, kinds.route(tn)"
            )
        );
    }

    [SkippableFact]
    public async Task A_second_writer_a_newer_schema_and_a_bad_name_are_refused()
    {
        var database = await server.OpenAsync();
        await using var store = RoutingStore.CreateInMemory();
        var copy = new PostgresCopy(store, database, new() { Schema = "guarded" });
        await using (await TableWriter.OpenAsync(database, "guarded", default))
        {
            await Assert.ThrowsAsync<NpgsqlException>(() => copy.CatchUpAsync());
        }

        await copy.CatchUpAsync();
        await QueryAsync(database, "UPDATE guarded.state SET version = 99");
        await Assert.ThrowsAsync<InvalidOperationException>(() => copy.RunAsync(default));
        Assert.Throws<ArgumentException>(() => new PostgresCopy(store, database, new() { Schema = "a\"b" }));
    }

    private static async Task AssertAgreesAsync(RoutingStore store, NpgsqlDataSource database, string schema, long[] numbers) =>
        Assert.Equal(
            numbers.Select(tn => store.Lookup(new(tn)).ToString().Split(" (")[0]),
            await QueryAsync(
                database,
                $"SELECT concat_ws(' ', result, coalesce(lrn, '-'), coalesce(spid, '-')) FROM unnest(ARRAY[{string.Join(',', numbers)}]) WITH ORDINALITY asked (tn, n), {schema}.route(tn) ORDER BY n"
            )
        );

    private static async Task<List<string>> QueryAsync(NpgsqlDataSource database, string sql)
    {
        await using var command = database.CreateCommand(sql);
        await using var rows = await command.ExecuteReaderAsync();
        List<string> values = [];
        while (await rows.ReadAsync())
        {
            values.Add(rows.GetString(0));
        }

        return values;
    }
}
