using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>Chapter 8: NPA splits, which the LSMS's provider enters itself.</summary>
public class SplitCases
{
    private const string NewTn = "4645550142";
    private const string Ported = "ported 7735550000 5678";

    private static readonly NpaSplit Split = new(new(312555), new(464555), Start.AddHours(13), Start.AddHours(14));

    [Theory]
    [On]
    [Trait("Case", "8.5.1")]
    public async Task A_split_from_its_entry_to_the_end_of_permissive_dialing(Wire wire)
    {
        await using var bench = await StartSplitAsync(wire, during: false);
        var (npac, id) = (bench.Npac, bench.Lookup(Tn).RecordId);
        Assert.Equal(["NXCD", "DXCD"], bench.Trace.Names.Except(["DNLR"]));
        Assert.Equal(Split.Start, (await bench.Lsms.CodeAsync("464555"))?.EffectiveTime);
        Assert.Throws<NpacException>(() => npac.Port("4645550143", "5678", LrnA));
        npac.Port("3125550143", "5678", LrnA);
        npac.Network.AddNpaNxxX("3125558", "X204");
        await bench.AssertCleanAuditAsync();
        Assert.Equal(
            Split.Start,
            (await bench.Lsms.StoredAsync<NpaNxxXRecord>(RecordKey.For(new NpaNxxX(4645558), null)))?.EffectiveTime
        );
        Assert.Equal([Ported, "not-ported - 0101"], [bench.RouteOf(), bench.RouteOf(NewTn)]);

        await bench.AdvanceAsync(TimeSpan.FromHours(1));
        npac.Port("3125550144", "5678", LrnA);
        npac.Port("4645550145", "5678", LrnA);
        npac.Blocks.Activate("3125558", LrnB);
        Assert.Equal(4645550142, Assert.Single(await bench.QueryAsync(new(Tns(Tn)))).Record.Key.Number);
        Assert.All(new[] { Tn, NewTn, "4645550143", "4645550144", "3125550145" }, tn => Assert.Equal(Ported, bench.RouteOf(tn)));
        await bench.AssertCleanAuditAsync();

        bench.Trace.Clear();
        await bench.AdvanceAsync(TimeSpan.FromHours(1));
        Assert.Contains("NXDD", bench.Trace.Names);
        Assert.Throws<NpacException>(() => npac.Disconnect(Tn));
        Assert.Equal((id, Ported, "not-ported - -"), (bench.Lookup(NewTn).RecordId, bench.RouteOf(NewTn), bench.RouteOf()));
        Assert.Equal("pooled 8725550000 X204", bench.RouteOf("4645558000"));
        await bench.AssertCleanAuditAsync();
    }

    /// <summary>The plan gives only a purpose. Assumed: the LSMS is asked under the new NPA, and agrees.</summary>
    [Theory]
    [On(With = [Tn, NewTn])]
    [Trait("Case", "8.5.3")]
    public async Task An_audit_during_permissive_dialing_under_either_npa(Wire wire, string tn)
    {
        await using var bench = await StartSplitAsync(wire, during: true);
        var result = await bench.Account.AuditAsync(new() { Ranges = [Tns(tn)] });
        Assert.Equal(
            (1, 0, Tns(NewTn)),
            (result.RecordsCompared, result.Discrepancies.Count, bench.Trace.Of<AuditQuery>()[0].Range)
        );
    }

    [Theory]
    [On(With = [true, false])]
    [Trait("Case", "8.5.4")]
    public async Task A_code_that_is_added_to_a_split_gets_its_new_code(Wire wire, bool during)
    {
        await using var bench = await StartSplitAsync(wire, during);
        bench.Npac.Network.AddNpaNxx("312556", "0101");
        await bench.ArrangedAsync();
        var added = new NpaSplit(new(312556), new(464556), Split.Start, Split.End);
        bench.Npac.Splits.Add(added);
        await bench.Store.AddSplitAsync(Region.Midwest, added);
        await bench.ExchangedAsync("NXCD", "DNLR");
        Assert.Equal(during ? bench.Clock.GetUtcNow() : Split.Start, (await bench.Lsms.CodeAsync("464556"))?.EffectiveTime);
        await bench.AdvanceAsync(TimeSpan.FromHours(2));
        Assert.Null(await bench.Lsms.CodeAsync("312556"));
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On]
    [Trait("Case", "8.5.5")]
    public async Task A_port_to_original_under_the_new_npa(Wire wire)
    {
        await using var bench = await StartSplitAsync(wire, during: true);
        bench.Npac.PortToOriginal(NewTn);
        await bench.ExchangedAsync("SVDD", "DNLR");
        Assert.All(bench.Npac.Query(NewTn), sv => Assert.Equal(RecordStatus.Old, sv.Status));
        Assert.All(new[] { Tn, NewTn }, tn => Assert.Equal("not-ported - 0101 (delete-pto)", bench.RouteOf(tn)));
        await bench.AssertCleanAuditAsync();
    }

    /// <summary>The plan gives only a purpose. Assumed: the new code is deleted, and no number ever changes.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.5.8")]
    public Task A_split_is_removed_before_permissive_dialing(Wire wire) => AssertRemovedAsync(wire, during: false);

    /// <summary>The plan gives only a title. Assumed: active and pending SVs get their old numbers, and the new code is deleted.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.5.9")]
    public Task A_code_is_taken_out_of_a_split_during_permissive_dialing(Wire wire) => AssertRemovedAsync(wire, during: true);

    private static async Task<TestRegion> StartSplitAsync(Wire wire, bool during)
    {
        var bench = await StartAsync(wire);
        bench.Npac.Port(Tn, "5678", LrnA);
        bench.Npac.Pool("3125557", "X204", LrnB);
        await bench.ArrangedAsync();
        bench.Npac.Splits.Add(Split);
        await bench.Store.AddSplitAsync(Region.Midwest, Split);
        await bench.AdvanceAsync(during ? TimeSpan.FromHours(1) : TimeSpan.Zero);
        await (during ? bench.ArrangedAsync() : Task.CompletedTask);
        return bench;
    }

    private static async Task AssertRemovedAsync(Wire wire, bool during)
    {
        await using var bench = await StartSplitAsync(wire, during);
        bench.Npac.Orders.CreateByNewProvider(new("3125550143", "5678", LrnA));
        await bench.ArrangedAsync();
        bench.Npac.Splits.Remove("312555");
        await bench.Store.RemoveSplitAsync(Region.Midwest, Split.OldCode);
        await bench.AdvanceAsync(TimeSpan.FromHours(3));
        Assert.Equal(["DXDD", "NXDD"], bench.Trace.Where(traced => traced.Message is Download).Select(traced => traced.Name));
        Assert.Equal([Ported, "not-covered - -"], [bench.RouteOf(), bench.RouteOf(NewTn)]);
        Assert.Equal(RecordStatus.Pending, Assert.Single(bench.Npac.Query("3125550143")).Status);
        await bench.AssertCleanAuditAsync();
    }
}
