using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>Chapter 8, NANC 355 and 408, and ITP 1.7: network data that others change.</summary>
public class NetworkDownloadCases
{
    [Theory]
    [On]
    [Trait("Case", "8.1.1.1.1.1")]
    public async Task A_new_code_reaches_each_lsms_that_does_not_filter_it(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var filtering = await bench.AddPeerAsync();
        filtering.Account.SetFilter("773555", on: true);
        bench.Npac.Tunables.ValidNpas.Add(773);
        bench.Npac.Tunables.CodeOwners[new(773555)] = Spid.Parse("5678");
        bench.Npac.Network.AddNpaNxx("773555", "5678");
        await bench.ExchangedAsync("NXCD", "DNLR");
        Assert.Equal("not-ported - 5678", bench.RouteOf("7735550100"));
        Assert.Empty(filtering.Link.Trace);
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.1.1.1.4")]
    public async Task A_new_code_may_have_a_past_effective_date(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Network.AddNpaNxx("773555", "5678", Start.AddYears(-1));
        await bench.ExchangedAsync("NXCD", "DNLR");
        Assert.Equal(Start.AddYears(-1), (await bench.Lsms.CodeAsync("773555"))?.EffectiveTime);
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.1.1.1.6")]
    public async Task An_unreachable_lsms_misses_a_new_code(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var down = await bench.AddPeerAsync();
        down.Link.Drop();
        bench.Npac.Network.AddNpaNxx("773555", "5678", Start.AddYears(1));
        await bench.ExchangedAsync("NXCD", "DNLR");
        Assert.Equal(
            (true, false),
            (await bench.Lsms.CodeAsync("773555") is not null, await down.CodeAsync("773555") is not null)
        );
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.1.1.1.7")]
    public async Task A_new_lrn_reaches_every_lsms_whatever_it_filters(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Account.SetFilter("773555", on: true);
        bench.Npac.Network.AddLrn("7735550001", "5678");
        await bench.ExchangedAsync("LRCD", "DNLR");
        Assert.Equal(Spid.Parse("5678"), (await bench.Lsms.LrnAsync("7735550001"))?.Spid);
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.1.1.1.11")]
    public async Task An_unreachable_lsms_misses_a_new_lrn(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var down = await bench.AddPeerAsync();
        down.Link.Drop();
        bench.Npac.Network.AddLrn("7735550001", "5678");
        await bench.ExchangedAsync("LRCD", "DNLR");
        Assert.Equal(
            (true, false),
            (await bench.Lsms.LrnAsync("7735550001") is not null, await down.LrnAsync("7735550001") is not null)
        );
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.1.3.1.1")]
    public async Task A_code_with_only_old_and_canceled_svs_is_deleted(Wire wire)
    {
        await using var bench = await StartWithEndedSvsAsync(wire);
        bench.Npac.Network.DeleteNpaNxx("312555", by: "0101");
        await bench.ExchangedAsync("NXDD", "DNLR");
        Assert.Null(await bench.Lsms.CodeAsync("312555"));
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.1.3.1.4")]
    public async Task An_lrn_with_only_old_and_canceled_svs_is_deleted(Wire wire)
    {
        await using var bench = await StartWithEndedSvsAsync(wire);
        bench.Npac.Network.DeleteLrn(LrnA, by: "5678");
        await bench.ExchangedAsync("LRDD", "DNLR");
        Assert.Null(await bench.Lsms.LrnAsync(LrnA));
    }

    [Theory]
    [On(With = [true, false])]
    [Trait("Case", "NANC355-2")]
    public async Task A_codes_new_date_comes_as_a_modify_or_as_a_delete_and_a_create(Wire wire, bool takesModify)
    {
        await using var bench = await StartAsync(wire, new() { NpaNxxModification = takesModify });
        bench.Npac.Network.AddNpaNxx("773555", "5678", Start.AddDays(10));
        await bench.ArrangedAsync();
        int? id = (await bench.Lsms.CodeAsync("773555"))?.Id;
        bench.Npac.Network.ModifyNpaNxx("773555", Start.AddDays(20));
        await bench.SettleAsync();
        Assert.Equal(takesModify || InterfaceOf(wire) == Xml ? ["NXMD"] : ["NXDD", "NXCD"], bench.Trace.Names.Except(["DNLR"]));
        var code = await bench.Lsms.CodeAsync("773555");
        Assert.Equal((id, Start.AddDays(20)), (code?.Id, code?.EffectiveTime));
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On]
    [Trait("Case", "NANC408-1")]
    public async Task An_online_migration_is_confirmed_and_changes_the_codes_holder(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Port(Tn, "0101", "0000000000");
        await bench.ArrangedAsync();
        bench.Npac.Migrations.MigrateOnline("312555", to: "X204");
        await bench.ExchangedAsync("SPMN", "NOTR");
        Assert.Equal(["ported - X204", "not-ported - X204"], [bench.RouteOf(), bench.RouteOf("3125550143")]);
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.NPAC.CAP.OP.GET.SPT.serviceProvNetwork")]
    public async Task The_npac_reads_a_providers_type_from_the_lsms(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        await bench.Account.AuditAsync(new() { Ranges = [RecordRange.Of(RecordKey.For(Spid.Parse("5678")))] });
        await bench.ExchangedAsync("QLVQ", "QLVR");
        Assert.Equal(
            new ServiceProvider
            {
                Spid = Spid.Parse("5678"),
                Name = "Provider 5678",
                Type = ProviderType.Wireline,
            },
            Assert.Single(bench.Trace.Of<AuditReply>()[0].Records)
        );
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.NPAC.CAP.OP.SET.SPT.serviceProvNetwork")]
    public async Task The_npac_sets_a_providers_type(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Network.ModifyProvider("5678", "Provider 5678", ProviderType.Wireless);
        await bench.ExchangedAsync("SPMD", "DNLR");
        Assert.Equal(
            ProviderType.Wireless,
            (await bench.Lsms.StoredAsync<ServiceProvider>(RecordKey.For(Spid.Parse("5678"))))?.Type
        );
    }

    [Theory]
    [On(Cmip, With = [true, false])]
    [Trait("Case", "MOC.NPAC.CAP.OP.CRE.serviceProvNetwork")]
    public async Task A_new_provider_has_its_type_if_the_indicator_is_on(Wire wire, bool indicator)
    {
        await using var bench = await StartAsync(wire, new() { ProviderType = indicator });
        bench.Npac.Network.AddProvider("NEW1", "New", ProviderType.NonCarrier);
        await bench.ExchangedAsync("SPCD", "DNLR");
        Assert.Equal(
            indicator ? ProviderType.NonCarrier : null,
            (await bench.Lsms.StoredAsync<ServiceProvider>(RecordKey.For(Spid.Parse("NEW1"))))!.Type
        );
    }

    private static async Task<TestRegion> StartWithEndedSvsAsync(Wire wire)
    {
        var bench = await StartAsync(wire);
        bench.Npac.Port(Tn, "5678", LrnA);
        bench.Npac.Disconnect(Tn);
        bench.Npac.Orders.CreateByNewProvider(new(Tn, "5678", LrnA));
        bench.Npac.Orders.Cancel(Tn, "5678");
        await bench.ArrangedAsync();
        return bench;
    }
}
