using System.Diagnostics;
using Lsms.Client;
using Lsms.Client.Messages;
using Lsms.Npac;
using Lsms.Store;

namespace Lsms.Samples.Demo;

/// <summary>The main job from end to end: load a region, follow the NPAC, survive an outage, answer lookups.</summary>
internal sealed class DemoStory(TextWriter output, string folder)
{
    private const string Spid = "1234";

    private static readonly (string Tn, string What, RouteResult Result, DownloadReason? Reason)[] Shown =
    [
        (DemoRegion.Reported, "ported again", RouteResult.Ported, null),
        (DemoRegion.NewlyPorted, "first port", RouteResult.Ported, null),
        (DemoRegion.PortedBack, "to original", RouteResult.NotPorted, DownloadReason.DeletePto),
        (DemoRegion.InBlock, "to its block", RouteResult.Pooled, DownloadReason.DeletePto),
        (DemoRegion.Disconnected, "disconnected", RouteResult.NotPorted, DownloadReason.Delete),
    ];

    private readonly NpacCore _npac = new();
    private readonly string _storeFolder = Path.Combine(folder, "store");

    /// <summary>Tells the story in a temporary folder, and returns whether the LSMS ended equal to the NPAC.</summary>
    public static async Task<bool> RunAsync(TextWriter output)
    {
        var folder = Directory.CreateTempSubdirectory("lsms-demo-");
        try
        {
            return await new DemoStory(output, folder.FullName).TellAsync();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Route[] LookUp(RoutingStore store) => [.. Shown.Select(number => store.Lookup(PhoneNumber.Parse(number.Tn)))];

    private static async Task<LsmsClient> AssociateAsync(TestLink link, RoutingStore store)
    {
        var client = new LsmsClient(
            link,
            store,
            new()
            {
                Spid = Spid,
                Region = Region.Midwest,
                ReconnectDelay = TimeSpan.FromMilliseconds(100),
                MaxReconnectDelay = TimeSpan.FromSeconds(1),
            }
        );
        await client.StartAsync();
        await client.WaitUntilCurrentAsync();
        return client;
    }

    private async Task<bool> TellAsync()
    {
        var region = new DemoRegion(_npac);
        region.Populate();
        var account = _npac.AddLsms(Spid);
        var files = account.WriteFullFiles(Path.Combine(folder, "bdd"));
        Say(
            $"1. The NPAC wrote its region to {files.Count} BDD files, {files.Sum(file => new FileInfo(file).Length) / 1e6:F1} MB in all."
        );

        var link = new TestLink(account.CreateTransport(), TimeProvider.System);
        Route[] before;
        await using (var store = await RoutingStore.OpenAsync(_storeFolder))
        {
            long started = Stopwatch.GetTimestamp();
            await store.LoadAsync(Region.Midwest, files);
            var counts = store.GetStatus()[0].Counts;
            Say(
                $"2. Loaded {counts[RecordKind.SubscriptionVersion]:N0} SVs and {counts[RecordKind.Block]:N0} blocks in {Stopwatch.GetElapsedTime(started).TotalSeconds:F2} s."
            );

            await using var client = await AssociateAsync(link, store);
            region.PortNew(500, from: 3000);

            // The NPAC's question waits behind its downloads, so the answer shows that they are all stored.
            await account.AuditAsync(new() { Ranges = [RecordRange.All(RecordKind.Provider)] });
            Say($"3. Associated, and stored {client.Status.DownloadedChanges:N0} live downloads, each durable before its reply.");
            before = LookUp(store);
            await SurviveOutageAsync(region, link, client);
        }

        await using var reopened = await RoutingStore.OpenAsync(_storeFolder);
        var after = LookUp(reopened);
        Say($"6. Reopened the store from disk, with {reopened.GetStatus()[0].Counts[RecordKind.SubscriptionVersion]:N0} SVs.\n");
        Say($"   {"number",-12}{"what happened",-15}{"before the outage",-25}after");
        foreach (var (number, was, now) in Shown.Zip(before, after))
        {
            Say($"   {number.Tn,-12}{number.What,-15}{was,-25}{now}");
        }

        await using var again = await AssociateAsync(link, reopened);
        var audit = await _npac.AuditAsync();
        Say(
            $"\n7. A full audit compared {audit.RecordsCompared:N0} records and found {audit.Discrepancies.Count:N0} discrepancies."
        );
        return audit.Discrepancies.Count == 0
            && after.Select(route => (route.Result, route.DeleteReason)).SequenceEqual(Shown.Select(n => (n.Result, n.Reason)));
    }

    private async Task SurviveOutageAsync(DemoRegion region, TestLink link, LsmsClient client)
    {
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.StatusChanged += (_, _) => lost.TrySetResult();
        link.Drop();
        await lost.Task;
        var (changes, portsToOriginal) = region.Churn(each: 600);
        Say($"4. The link dropped. The LSMS missed {changes:N0} changes, {portsToOriginal:N0} of them ports-to-original.");

        long recovered = client.Status.RecoveredChanges;
        link.Trace.Clear();
        link.Restore();
        await client.WaitUntilCurrentAsync();
        Say(
            $"5. It bound again by itself, and SWIM brought {client.Status.RecoveredChanges - recovered:N0} changes in {link.Trace.Of<RecoveryReply>().Count(reply => reply.IsLinked):N0} linked replies."
        );
    }

    private void Say(FormattableString line) => output.WriteLine(FormattableString.Invariant(line));
}
