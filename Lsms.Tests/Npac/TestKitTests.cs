using Moq;

namespace Lsms.Tests.Npac;

public class TestKitTests
{
    [Fact]
    public async Task A_recovery_test_takes_five_lines()
    {
        await using var bench = await TestRegion.StartAsync();
        bench.Link.Drop();
        bench.Npac.Port("3125550142", to: "5678", lrn: "7735550000");
        await bench.Link.RestoreAsync();
        Assert.Empty((await bench.Npac.AuditAsync()).Discrepancies);
    }

    [Fact]
    public async Task An_audit_of_an_lsms_that_is_down_or_silent_is_not_clean()
    {
        await using var bench = await Bench.StartAsync();
        bench.Link.GoSilent();
        Assert.Equal(NpacErrorCode.Timeout, (await bench.RefusedAsync(bench.Npac.AuditAsync)).Code);
        await bench.DropAsync();
        Assert.Equal(NpacErrorCode.LinkLost, (await bench.RefusedAsync(bench.Npac.AuditAsync)).Code);
    }

    [Fact]
    public async Task The_trace_shows_each_fault_as_text_and_as_a_diagram()
    {
        await using var bench = await Bench.StartAsync(Bench.Xml);
        bench.Link.Inject(LinkFault.Reject(message => message.Name == "SPCD", new(NpacErrorCode.Failed, "a;\nb")));
        bench.Link.Inject(LinkFault.Drop(message => message.Name == "SPCD"));
        bench.Npac.Network.AddProvider("5678", "Prairie");
        await bench.AdvanceAsync(TimeSpan.FromMinutes(5));
        Assert.EndsWith(
            "12:02:00.000 NPAC -> LSMS SPCD Provider 5678 [dropped]\n12:04:00.000 NPAC -> LSMS SPCD Provider 5678\n12:04:00.000 LSMS -> NPAC DNLR\n",
            $"{bench.Trace}"
        );
        Assert.Equal(
            """
            sequenceDiagram
                participant LSMS
                participant NPAC
                NPAC-xLSMS: SPCD Provider 5678 [rejected]
                LSMS-->>NPAC: DNLR Failed: a#59;#10;b
                NPAC-xLSMS: SPCD Provider 5678 [dropped]
                NPAC->>LSMS: SPCD Provider 5678
                LSMS-->>NPAC: DNLR

            """,
            bench.Trace.ToMermaid()
        );
    }

    [Fact]
    public async Task A_reordered_message_arrives_after_the_next_and_a_duplicate_twice()
    {
        await using var bench = await Bench.StartAsync(Bench.Xml);
        bench.Link.Inject(LinkFault.Reorder(message => message.Name == "SPCD"));
        bench.Link.Inject(LinkFault.Duplicate(message => message.Name == "SPCD"));
        Array.ForEach(["AAAA", "BBBB"], spid => bench.Npac.Network.AddProvider(spid, "Name"));
        await bench.SettleAsync();
        Assert.Equal(
            ["Provider BBBB", "Provider BBBB", "Provider AAAA"],
            bench.Trace.Select(m => m.Request).OfType<Download>().Select(download => $"{download.Changes[0].Key}")
        );
    }

    [Fact]
    public async Task An_lsms_that_is_offline_stays_on_the_failed_list_until_it_recovers()
    {
        await using var bench = await Bench.StartAsync();
        var other = await bench.AddLsmsAsync(new() { Spid = "4321" });
        bench.Npac.Tunables.AssumesOtherLsms = false;
        await bench.DropAsync();
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.AdvanceAsync(TimeSpan.FromHours(1));
        Assert.Equal("ported 7735550000 5678", $"{other.Lookup(Tn)}");
        Assert.Equal(
            (RecordStatus.PartialFailure, bench.Account.Spid),
            (bench.Npac.Query(Tn)[0].Status, Assert.Single(bench.Npac.Query(Tn)[0].FailedProviders))
        );
        await bench.Link.RestoreAsync();
        Assert.Equal((RecordStatus.Active, 0), (bench.Npac.Query(Tn)[0].Status, bench.Npac.Query(Tn)[0].FailedProviders.Count));
    }

    [Fact]
    public async Task The_contract_catches_a_store_in_which_the_last_arrival_wins()
    {
        var failures = await StoreContract.RunAllAsync(() =>
        {
            var (records, store) = (new SortedDictionary<(RecordKind, long?), NpacRecord>(), new Mock<IRoutingStore>());
            store
                .Setup(s => s.ApplyAsync(It.IsAny<ChangeBatch>(), default))
                .ReturnsAsync(
                    (ChangeBatch batch, CancellationToken _) =>
                        [
                            .. batch.Changes.Select(change =>
                                records.Remove((change.Key.Kind, change.Key.Number))
                                | (change is PutChange put && records.TryAdd((put.Key.Kind, put.Key.Number), put.Record))
                                    ? ChangeOutcome.Applied
                                    : ChangeOutcome.Unchanged
                            ),
                        ]
                );
            store
                .Setup(s => s.ReadAsync(It.IsAny<Region>(), It.IsAny<RecordRange>(), default))
                .Returns(
                    (Region _, RecordRange range, CancellationToken _) =>
                        records.Values.Where(record => range.Contains(record.Key)).ToAsyncEnumerable()
                );
            store
                .Setup(s => s.GetCursorsAsync(It.IsAny<Region>(), default))
                .ReturnsAsync(new Dictionary<DataType, RecoveryCursor>());
            return Task.FromResult(store.Object);
        });
        Assert.Contains(failures, failure => failure.StartsWith("Newer wins by time", StringComparison.Ordinal));
        Assert.Contains(failures, failure => failure.StartsWith("A late create does not bring back", StringComparison.Ordinal));
        Assert.DoesNotContain(failures, failure => failure.StartsWith("Every attribute", StringComparison.Ordinal));
    }
}
