using System.Threading.Channels;
using Lsms.Client.Messages;
using static Lsms.Benchmarks.Report;

namespace Lsms.Benchmarks.Store;

/// <summary>Durable downloads through the real client, beside SQLite, and a SWIM recovery.</summary>
internal static class DownloadSuite
{
    private const int InFlight = 100;

    public static async Task RunAsync(Workspace workspace)
    {
        var traffic = LiveTraffic.On(workspace.Region.Sample(600_000));

        // The warm-up fills the store's journal, so that the measured part pays for folding it.
        var (warmUp, measured) = (traffic[..(traffic.Length * 2 / 3)], traffic[(traffic.Length * 2 / 3)..]);
        string folder = workspace.NewFolder();
        await using var store = await workspace.LoadStoreAsync(folder);
        await SendAsync(store, warmUp);
        double ours = measured.Length / await SendAsync(store, measured);
        var sqlite = workspace.LoadSqlite();
        Change[] some = warmUp[..(warmUp.Length / 10)];
        double each = some.Length / Seconds(() => Array.ForEach(some, change => sqlite.Commit([change])));
        double grouped = measured.Length / Seconds(() => measured.Chunk(InFlight).ToList().ForEach(sqlite.Commit));
        sqlite.Dispose();
        workspace.Sqlite = null;
        Row("Durable downloads, 100 in flight", $"{ours:N0}/s", $"SQLite committing each {each:N0}/s", $"{ours / each:F1}x");
        Row("The same", $"{ours:N0}/s", $"SQLite in groups of 100 {grouped:N0}/s", $"{ours / grouped:F2}x");
        await RecoverAsync(workspace, store);
        long history = store.GetStatus()[0].HistoryEntries;
        double closing = await SecondsAsync(() => store.DisposeAsync().AsTask());
        Row(
            $"Closing after all that, and opening with {history:N0} history entries",
            $"{closing:F1} s and {(await FreshProcess.OpenAsync(folder)).SecondsWithIds:F1} s"
        );
    }

    /// <summary>Plays an NPAC that keeps a window of single downloads open, and returns the seconds until the last is answered.</summary>
    private static async Task<double> SendAsync(RoutingStore store, Change[] changes)
    {
        var npac = new ScriptedNpac();
        await using var client = new LsmsClient(npac, store, new() { Spid = "1234", Region = Region.Midwest });
        await client.StartAsync();
        await npac.ToLsms.Writer.WriteAsync(
            new Reply { InvokeId = (await npac.ToNpac.Reader.ReadAsync()).InvokeId, SentAt = RegionGenerator.Created }
        );
        double seconds = await SecondsAsync(async () =>
        {
            for (int sent = 0, answered = 0; answered < changes.Length; )
            {
                for (; sent < Math.Min(changes.Length, answered + InFlight); sent++)
                {
                    npac.ToLsms.Writer.TryWrite(new Download([changes[sent]]) { InvokeId = sent });
                }

                var message = await npac.ToNpac.Reader.ReadAsync();
                Require(message is Reply { Error: null } or QueryRequest, "a download was refused");
                answered += message is Reply ? 1 : 0;
                _ =
                    message is QueryRequest
                    && npac.ToLsms.Writer.TryWrite(
                        new QueryReply([]) { InvokeId = message.InvokeId, SentAt = RegionGenerator.Created }
                    );
            }
        });
        npac.ToLsms.Writer.Complete();
        return seconds;
    }

    private static async Task RecoverAsync(Workspace workspace, RoutingStore store)
    {
        var npac = new NpacCore(new() { FirstId = int.MinValue });
        var transport = npac.AddLsms("1234").CreateTransport();
        var missed = workspace.Region.Sample(50_000);
        Array.ForEach(missed, sv => npac.Port($"{sv.Tn}", "5678", "7735550000"));
        await using var client = new LsmsClient(transport, store, new() { Spid = "1234", Region = Region.Midwest });
        await store.ApplyAsync(
            new(Region.Midwest, [])
            {
                Cursors = new Dictionary<DataType, RecoveryCursor>
                {
                    [DataType.SubscriptionVersions] = new(npac.Now, CursorGap.None),
                },
            }
        );
        double seconds = await SecondsAsync(async () =>
        {
            await client.StartAsync();
            await client.WaitUntilCurrentAsync();
        });
        Require(missed.All(sv => store.Lookup(new(sv.Tn)).Lrn?.Value == 7735550000), "the recovery lost changes");
        Row($"SWIM recovery of {missed.Length:N0} changes", $"{seconds:F1} s");
    }

    private sealed class ScriptedNpac : INpacTransport
    {
        public Channel<Message> ToLsms { get; } = Channel.CreateUnbounded<Message>();

        public Channel<Message> ToNpac { get; } = Channel.CreateUnbounded<Message>();

        public NpacInterface NpacInterface => NpacInterface.Xml;

        public ValueTask<IMessageChannel> ConnectAsync(NpacHost host, CancellationToken cancellationToken) =>
            new(new QueueChannel(ToLsms, ToNpac));
    }
}
