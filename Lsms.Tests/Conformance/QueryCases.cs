using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>Chapter 8 and ITP 1.8: an LSMS's queries.</summary>
public class QueryCases
{
    /// <summary>The plan's steps are in a case that we do not hold. Assumed: the reply has the contacts and the address.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.1.4.1.2")]
    public async Task Its_own_provider_record_comes_in_the_long_form(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var own = Assert.Single(await bench.QueryAsync(new(RecordRange.Of(RecordKey.For(bench.Account.Spid)))));
        Assert.Equal(["SPQQ", "SPQR"], bench.Trace.Names.Distinct());
        Assert.Equal("Porting desk", own.Profile?.Contact.Name);
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.1.4.1.4b")]
    public async Task Another_providers_record_is_denied_on_cmip_and_short_on_xml(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var query = new RecordQuery(RecordRange.Of(RecordKey.For(Spid.Parse("5678"))));
        if (InterfaceOf(wire) == Cmip)
        {
            Assert.Equal(NpacErrorCode.AccessDenied, (await bench.RefusedAsync(() => bench.QueryAsync(query))).Code);
            return;
        }

        var other = Assert.Single(await bench.QueryAsync(query));
        Assert.Equal(("Provider 5678", null), (((ServiceProvider)other.Record).Name, other.Profile));
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.1.4.1.5")]
    public async Task A_code_can_be_read(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var code = Assert.Single(await bench.QueryAsync(new(RecordRange.Of(RecordKey.For(new NpaNxx(312555), null)))));
        Assert.Equal(["NXQQ", "NXQR"], bench.Trace.Names.Distinct());
        Assert.Equal(await bench.Lsms.CodeAsync("312555"), code.Record);
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.1.4.1.9")]
    public async Task Its_own_lrn_can_be_read(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var lrn = Assert.Single(await bench.QueryAsync(new(RecordRange.Of(RecordKey.For(Lrn.Parse(OwnLrn), null)))));
        Assert.Equal(["LRQQ", "LRQR"], bench.Trace.Names.Distinct());
        Assert.Equal(await bench.Lsms.LrnAsync(OwnLrn), lrn.Record);
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.4.1.10")]
    public async Task Network_data_can_be_selected_by_npa_and_by_provider(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Network.AddNpaNxx("312556", "5678");
        bench.Npac.Network.AddNpaNxx("773555", "5678");
        await bench.ArrangedAsync();
        Assert.Equal(
            [312555, 312556],
            (await bench.QueryAsync(new(new(RecordKind.NpaNxx, 312_000, 312_999)))).Select(result => result.Record.Key.Number)
        );
        Assert.Equal([2, 0], bench.Trace.Of<QueryReply>().Select(reply => reply.Results.Count));
        Assert.Equal(
            7735550000,
            Assert
                .Single(await bench.QueryAsync(new(RecordRange.All(RecordKind.Lrn)) { Spid = Spid.Parse("5678") }))
                .Record.Key.Number
        );
    }

    [Theory]
    [On(With = [true, false])]
    [Trait("Case", "8.1.2.7.2.1")]
    public async Task Svs_beyond_the_maximum_are_paged_or_refused_and_all_arrive(Wire wire, bool indicator)
    {
        await using var bench = await StartAsync(wire, new() { EnhancedQuery = indicator });
        bench.Npac.Port(Range(3125550000, 120), "5678", LrnA, WithAllAttributes);
        await bench.ArrangedAsync();
        Assert.Equal(
            (await bench.Store.AllAsync()).OfType<SubscriptionVersion>(),
            (await bench.QueryAsync(new(Tns("3125550000", "3125550119")))).Select(result => result.Record)
        );
        var first = bench.Trace.Of<Reply>()[0];
        Assert.Equal(
            indicator ? null
                : InterfaceOf(wire) == Cmip ? NpacErrorCode.ComplexityLimitation
                : NpacErrorCode.ResultsTooLarge,
            first.Error?.Code
        );
        Assert.Equal(indicator && InterfaceOf(wire) == Xml ? 70 : null, (first as QueryReply)?.Remaining);
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.CAP.OP.GET.MAX.lnpSubscription")]
    public async Task Each_page_is_asked_for_after_the_last_sv_until_one_is_empty(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Port(Range(3125550000, 120), "5678", LrnA);
        await bench.ArrangedAsync();
        Assert.Equal(120, (await bench.QueryAsync(new(Tns("3125550000", "3125559999")))).Count);
        Assert.Equal([50, 50, 20, 0], bench.Trace.Of<QueryReply>().Select(reply => reply.Results.Count));
        Assert.Equal(
            [null, 3125550049, 3125550099, 3125550119],
            bench.Trace.Of<QueryRequest>().Select(request => request.After?.Number)
        );
    }
}
