using static Lsms.Tests.Conformance.BroadcastScenario;
using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>Chapter 8 and NANC 68: changes to active SVs.</summary>
public class ModifyCases
{
    /// <summary>The plan gives only a title. Assumed: one modify with the LRN alone.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.2.1.23")]
    public Task Lrn_of_a_tn(Wire wire) => new BroadcastScenario(wire, 1).ModifyAsync(RecordField.Lrn);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.2.1.24")]
    public Task Optional_fields_of_a_tn(Wire wire) =>
        new BroadcastScenario(wire, 1).ModifyAsync(
            RecordField.BillingId,
            RecordField.EndUserLocationValue,
            RecordField.EndUserLocationType
        );

    /// <summary>The plan gives only a title. Assumed: one modify for the range, with the LRN alone.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.2.1.30")]
    public Task Lrn_of_a_range(Wire wire) => new BroadcastScenario(wire, 10).ModifyAsync(RecordField.Lrn);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.2.1.31")]
    public Task Lrn_type_and_optional_fields_of_a_range(Wire wire) =>
        new BroadcastScenario(wire, 10).ModifyAsync(
            RecordField.Lrn,
            RecordField.SvType,
            RecordField.BillingId,
            RecordField.CnamSsn,
            RecordField.AltBillingId
        );

    [Theory]
    [On]
    [Trait("Case", "8.1.2.2.1.52")]
    public Task Optional_fields_of_a_tn_fail_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.One).ModifyAsync(RecordField.BillingId);

    /// <summary>The plan gives only a title. Assumed: as for one TN, each SV is active with a failed list.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.2.1.53")]
    public Task Lrn_of_a_range_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.One).ModifyAsync(RecordField.Lrn);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.2.1.54")]
    public Task Lrn_and_type_of_a_tn_fail_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.All).ModifyAsync(RecordField.Lrn, RecordField.SvType);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.2.1.55")]
    public Task Optional_fields_of_a_range_fail_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.All).ModifyAsync(RecordField.BillingId);

    [Theory]
    [On(With = [true, false])]
    [Trait("Case", "NANC68-1")]
    public async Task A_mass_update_changes_svs_and_a_block_with_only_the_attributes_supported(Wire wire, bool supported)
    {
        await using var bench = await StartAsync(
            wire,
            new()
            {
                Wsmsc = supported,
                SvType = supported,
                OptionalData = supported,
            }
        );
        var npac = bench.Npac;
        npac.Network.AddLrn("7735550001", "5678");
        npac.Pool("3125551", "5678", LrnA);
        npac.Port(Range(3125552000, 5), "5678", LrnA);
        npac.Port("3125552005", "X204", LrnB);
        npac.Orders.CreateByNewProvider(new(Range(3125552006, 2), "5678", LrnA));
        npac.Orders.Cancel("3125552007", "5678");
        await bench.ArrangedAsync();

        var exceptions = npac.Versions.MassUpdate("3125551000-3125552999", "5678", record =>
            WithAllAttributes(record with { Routing = record.Routing with { Lrn = new(7735550001) } })
        );
        await bench.SettleAsync();
        Assert.Equal(["SVMD", "PBMD"], bench.Trace.Names.Except(["DNLR"]));
        Assert.Equal([5, 1], bench.Trace.Of<Download>().Select(download => download.Changes.Count));
        Assert.All(bench.Trace.Of<Download>(), download =>
            Assert.Equal(supported ? 14 : 9, ((ModifyChange)download.Changes[0]).Patch.Values.Count)
        );
        Assert.Equal(RecordStatus.Canceled, Assert.Single(exceptions).Status);
        Assert.Equal(
            ["pooled 7735550001 5678", "ported 7735550001 5678", "ported 8725550000 X204"],
            new[] { "3125551000", "3125552004", "3125552005" }.Select(bench.RouteOf)
        );
        await bench.AssertCleanAuditAsync();
    }
}
