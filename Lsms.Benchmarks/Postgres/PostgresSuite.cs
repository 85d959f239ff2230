using Lsms.Postgres;
using Lsms.Store.Feed;
using Npgsql;
using static Lsms.Benchmarks.Report;

namespace Lsms.Benchmarks.Postgres;

/// <summary>A snapshot into PostgreSQL beside psql's own copy, and what an audit exchanges to find ten wrong records.</summary>
internal static class PostgresSuite
{
    private const int MaxRows = 1_000_000;
    private const int Wrong = 10;

    public static async Task RunAsync(Workspace workspace)
    {
        await InPostgresAsync(workspace, new(Math.Min(workspace.Region.Count, MaxRows)));
        await AuditInMemoryAsync(workspace);
    }

    private static async Task InPostgresAsync(Workspace workspace, RegionGenerator region)
    {
        await using var server = new PostgresPeer();
        await server.StartAsync();
        await using var database = NpgsqlDataSource.Create(server.ConnectionString);
        await using var store = await RoutingStore.OpenAsync(workspace.NewFolder());
        await new PostgresCopy(store, database, new() { Schema = "peer", Subscription = "peer" }).CatchUpAsync();
        await store.Feed.UnsubscribeAsync("peer");
        await store.LoadAsync(Region.Midwest, [region.Write(workspace.NewFolder())]);

        var (copy, rows) = (new PostgresCopy(store, database), Path.Combine(workspace.NewFolder(), "rows"));
        await server.PsqlAsync("CHECKPOINT");
        double ours = await SecondsAsync(() => copy.CatchUpAsync());
        await server.PsqlAsync($"\\copy (SELECT * FROM lsms.sv ORDER BY tn) TO '{rows}'");
        await server.PsqlAsync("CHECKPOINT");
        double theirs = await SecondsAsync(() => server.PsqlAsync($"\\copy peer.sv FROM '{rows}'"));
        Require(await server.PsqlAsync("SELECT count(*) FROM peer.sv") == $"{region.Count}", "rows are missing");
        Row(
            $"Snapshot of {region.Count:N0} SVs into PostgreSQL",
            $"{region.Count / ours:N0} rows/s",
            $"`\\copy` {region.Count / theirs:N0} rows/s",
            $"{theirs / ours:P0}"
        );

        var sample = region.Sample(10_000);
        await store.ApplyAsync(new(Region.Midwest, LiveTraffic.On(sample[Wrong..])));
        double live = await SecondsAsync(() => copy.CatchUpAsync());
        Row("Live changes into PostgreSQL", $"{(sample.Length - Wrong) / live:N0}/s");

        await server.PsqlAsync(
            $"UPDATE lsms.sv SET lrn = lrn + 1 WHERE tn IN ({string.Join(',', sample[..Wrong].Select(sv => sv.Tn))})"
        );
        await AuditAsync("PostgreSQL", () => copy.AuditAsync());
    }

    private static async Task AuditInMemoryAsync(Workspace workspace)
    {
        await using var store = await workspace.LoadStoreAsync();
        var element = new MemoryElement(workspace.Region.Count);
        await foreach (var record in store.ReadAsync(Region.Midwest, RecordRange.All(RecordKind.SubscriptionVersion)))
        {
            // Spread evenly, they share as few ranges as they can.
            bool isWrong = element.Numbers.Count % (workspace.Region.Count / Wrong) == workspace.Region.Count / Wrong / 2;
            element.Numbers.Add(record.Key.Number.GetValueOrDefault());
            element.Checksums.Add(isWrong ? 0 : RecordChecksum.Of((RoutingRecord)record));
        }

        var subscription = await store.Feed.SubscribeAsync("element");
        await AuditAsync("an element in memory", () => subscription.AuditAsync(element));
        Require(!element.Checksums.Contains(0), "a record was not repaired");
    }

    private static async Task AuditAsync(string element, Func<Task<ElementAuditResult>> audit)
    {
        ElementAuditResult result = null!;
        double seconds = await SecondsAsync(async () => result = await audit());
        Require(result.Repairs == Wrong, $"the audit made {result.Repairs} repairs");
        Row(
            $"Finding {Wrong} wrong records in {element}",
            $"{result.ChecksumsExchanged:N0} checksums exchanged, {seconds:F1} s",
            $"all {result.Records:N0} records",
            $"{(double)result.ChecksumsExchanged / result.Records:P3}"
        );
    }
}
