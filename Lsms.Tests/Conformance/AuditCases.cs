using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>Chapter 8: audits and their corrections.</summary>
public class AuditCases
{
    private static readonly RecordField[] Some = [RecordField.Lrn, RecordField.CnamDpc];

    [Theory]
    [On]
    [Trait("Case", "Audit_1")]
    public async Task One_tn_that_agrees_needs_no_correction(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Port(Tn, "5678", LrnA, WithAllAttributes);
        await bench.ArrangedAsync();
        var result = await bench.Account.AuditAsync(new() { Ranges = [Tns(Tn)] });
        await bench.ExchangedAsync("QLVQ", "QLVR");
        Assert.Equal((1, 0), (result.RecordsCompared, result.Discrepancies.Count));
    }

    [Theory]
    [On]
    [Trait("Case", "Audit_2")]
    public async Task A_range_is_corrected_in_every_attribute_and_for_missing_and_obsolete_svs(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Port(Range(3125550140, 5), "5678", LrnA, WithAllAttributes);
        bench.Npac.Port("3125550145", "0101", "0000000000");
        await SpoilAsync(
            bench,
            (140, RecordField.SvType, "0"),
            (141, RecordField.AltSpid, null),
            (142, RecordField.WsmscDpc, "009009009"),
            (145, RecordField.BillingId, "1")
        );
        await bench.Store.ApplyAsync(
            new DeleteChange(Sv(0, "3125550143").Key, DownloadReason.Delete, bench.Npac.Now),
            new PutChange(Sv(-1, "3125550149"), bench.Npac.Now)
        );
        await bench.ArrangedAsync();
        var result = await bench.Account.AuditAsync(new() { Ranges = [Tns("3125550140", "3125550149")] });
        await bench.SettleAsync();
        Assert.Equal((7, 6), (result.RecordsCompared, result.Discrepancies.Count));
        Assert.Equal([5, 1], new[] { "SVCD", "SVDD" }.Select(name => bench.Trace.Names.Count(other => other == name)));
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On]
    [Trait("Case", "Audit_3")]
    public Task One_tn_is_corrected_for_the_attributes_that_a_soa_names(Wire wire) => AssertPartialAuditAsync(wire, Tn, Tn, 1);

    /// <summary>The plan gives only a title. Assumed: as when a SOA asks, and an attribute that is not named does not count.</summary>
    [Theory]
    [On]
    [Trait("Case", "Audit_4")]
    public Task One_tn_is_corrected_for_the_attributes_that_staff_name(Wire wire) =>
        AssertPartialAuditAsync(wire, "3125550144", "3125550144", 0);

    [Theory]
    [On]
    [Trait("Case", "Audit_5")]
    public Task A_range_is_corrected_for_the_attributes_named_at_lsmss_that_do_not_filter_it(Wire wire) =>
        AssertPartialAuditAsync(wire, "3125550140", "3125550149", 2);

    private static async Task SpoilAsync(TestRegion bench, params (int Line, RecordField Field, string? Value)[] errors)
    {
        await bench.ArrangedAsync();
        await bench.Store.ApplyAsync(
            errors.Select(e => new ModifyChange(
                RecordKey.For(new PhoneNumber(3125550000 + e.Line), null),
                RecordPatch.Empty.With(e.Field, e.Value),
                bench.Npac.Now
            ))
        );
        await bench.ArrangedAsync();
    }

    private static async Task AssertPartialAuditAsync(Wire wire, string first, string last, int discrepancies)
    {
        await using var bench = await StartAsync(wire);
        var filtering = await bench.AddPeerAsync();
        filtering.Account.SetFilter("312555", on: true);
        bench.Npac.Port(Range(3125550140, 5), "5678", LrnA, WithAllAttributes);
        await SpoilAsync(
            bench,
            (142, RecordField.Lrn, LrnB),
            (143, RecordField.CnamDpc, null),
            (144, RecordField.BillingId, "1")
        );
        var request = new AuditRequest { Ranges = [Tns(first, last)], Fields = Some };
        Assert.Equal(discrepancies, (await bench.Account.AuditAsync(request)).Discrepancies.Count);
        await filtering.Account.AuditAsync(request);
        await bench.SettleAsync();
        Assert.Equal(
            ["QLVQ", "QLVR", .. Enumerable.Repeat("SVCD", discrepancies)],
            bench.Trace.Names.Where(name => name != "DNLR")
        );
        Assert.DoesNotContain("QLVQ", filtering.Link.Trace.Names);
        Assert.Empty((await bench.Account.AuditAsync(request)).Discrepancies);
        Assert.Single((await bench.Account.AuditAsync(new() { Ranges = [Tns("3125550144")] })).Discrepancies);
        Assert.Equal(discrepancies > 0, bench.RouteOf() == "ported 7735550000 5678");
    }
}
