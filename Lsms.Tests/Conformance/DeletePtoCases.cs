using Lsms.Store.Bdd;
using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>Change order 556: the download reason of a port-to-original.</summary>
public class DeletePtoCases
{
    private const string BackHome = "not-ported - 0101 (delete-pto)";
    private const string Disconnected = "not-ported - 0101 (disconnected)";

    [Theory]
    [On(Xml)]
    [Trait("Case", "CO556-1")]
    public async Task A_port_to_original_and_a_disconnect_are_deleted_for_different_reasons(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Port(Range(3125550142, 2), "5678", LrnA);
        await bench.ArrangedAsync();
        bench.Npac.PortToOriginal(Tn);
        await bench.ExchangedAsync("SVDD", "DNLR");
        bench.Npac.Disconnect("3125550143");
        await bench.ExchangedAsync("SVDD", "DNLR", "SVDD", "DNLR");
        Assert.Equal(
            [DownloadReason.DeletePto, DownloadReason.Delete],
            bench.Trace.Of<Download>().Select(download => ((DeleteChange)download.Changes[0]).Reason)
        );
        Assert.Equal([BackHome, Disconnected], [bench.RouteOf(), bench.RouteOf("3125550143")]);
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Xml)]
    [Trait("Case", "CO556-2")]
    public async Task A_range_that_an_lsms_missed_is_resent_as_delete_pto(Wire wire)
    {
        await using var bench = await StartAsync(wire, new() { RetriesUntilAnswered = false });
        string range = Range(3125550140, 5);
        bench.Npac.Port(range, "5678", LrnA);
        await bench.DropAsync();
        bench.Npac.PortToOriginal(range);
        await bench.AdvanceAsync(TimeSpan.FromMinutes(10));
        await bench.Link.RestoreAsync();
        Assert.All(bench.Npac.Query(range), sv =>
            Assert.Equal(
                sv.IsPortToOriginal ? (RecordStatus.PartialFailure, 1) : (RecordStatus.Old, 0),
                (sv.Status, sv.FailedProviders.Count)
            )
        );
        Assert.Equal("ported 7735550000 5678", bench.RouteOf());

        bench.Trace.Clear();
        bench.Npac.Versions.Resend(range);
        await bench.ExchangedAsync("SVDD", "DNLR");
        Assert.All(bench.Npac.Query(range), sv => Assert.Equal((RecordStatus.Old, 0), (sv.Status, sv.FailedProviders.Count)));
        Assert.All(Enumerable.Range(140, 5), line => Assert.Equal(BackHome, bench.RouteOf($"3125550{line}")));
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Xml)]
    [Trait("Case", "CO556-3")]
    public async Task A_time_range_file_has_all_four_reasons_and_only_an_audit_clears_the_failed_lists(Wire wire)
    {
        using var folder = new TempFolder();
        await using var bench = await StartAsync(wire, new() { RetriesUntilAnswered = false });
        var npac = bench.Npac;
        npac.Network.AddLrn("7735550001", "5678");
        npac.Port(Range(3125550100, 15), "5678", LrnA);
        await bench.DropAsync();
        var down = npac.Now;
        npac.Disconnect(Range(3125550100, 5));
        npac.PortToOriginal(Range(3125550105, 5));
        npac.Modify(Range(3125550110, 5), "7735550001");
        npac.Port(Range(3125550115, 5), "5678", LrnA);
        await bench.AdvanceAsync(TimeSpan.FromMinutes(10));

        string file = bench
            .Account.WriteTimeRangeFiles(folder.Path, down)
            .Single(path => BddFileName.FromPath(path)?.Range.Kind == RecordKind.SubscriptionVersion);
        Assert.Equal(
            "11111444442222200000",
            string.Concat((await File.ReadAllTextAsync(file)).Split('\r')[..^1].Select(row => row[^1]))
        );
        await bench.Store.LoadAsync(Region.Midwest, [file]);
        Assert.Equal(
            [Disconnected, BackHome, "ported 7735550001 5678", "ported 7735550000 5678"],
            new[] { 104, 109, 114, 119 }.Select(line => bench.RouteOf($"3125550{line}"))
        );

        await bench.Link.RestoreAsync();
        Assert.Equal(20, npac.Query(Range(3125550100, 20)).Count(sv => sv.FailedProviders.Count > 0));
        await bench.AssertCleanAuditAsync();
        Assert.Empty(bench.Trace.Of<Download>());
        Assert.All(npac.Query(Range(3125550100, 20)), sv => Assert.Empty(sv.FailedProviders));
    }

    [Theory]
    [On(Xml)]
    [Trait("Case", "CO556-4")]
    public async Task A_query_shows_delete_pto_on_the_earlier_sv_and_new_on_the_port_to_original(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Port(Range(3125550100, 15), "5678", LrnA);
        bench.Npac.PortToOriginal(Range(3125550105, 5));
        bench.Npac.Disconnect(Range(3125550110, 5));
        await bench.ArrangedAsync();
        var byNumber = (await bench.QueryAsync(new(Tns("3125550100", "3125550114")))).GroupBy(sv => sv.Record.Key.Number);
        await bench.ExchangedAsync("SVQQ", "SVQR");
        Assert.Equal(
            new[] { "New in force", "DeletePto, New to original", "Delete" }.SelectMany(reasons => Enumerable.Repeat(reasons, 5)),
            byNumber.Select(svs =>
                string.Join(
                    ", ",
                    svs.Select(sv =>
                        $"{sv.Record.DownloadReason}{(sv.IsInForce ? " in force" : "")}{(sv.IsPortToOriginal ? " to original" : "")}"
                    )
                )
            )
        );
    }
}
