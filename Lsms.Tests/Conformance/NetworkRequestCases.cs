using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>Chapter 8, NANC 355 and 414: what an LSMS asks of the NPAC for its provider.</summary>
public class NetworkRequestCases
{
    private static readonly NpaNxx NewCode = new(630555);
    private static readonly Lrn NewLrn = new(6305550001);
    private static readonly ProviderProfile Profile = new(new("Porting desk", "8005550100"), "localhost");

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.1")]
    public async Task It_opens_a_code_and_gets_the_reply_before_the_download(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Tunables.CodeOwners[NewCode] = bench.Account.Spid;
        await bench.Client.Npac.CreateNpaNxxAsync(NewCode, Start.AddDays(1));
        await bench.ExchangedAsync("Create", "CreateReply", "NXCD", "DNLR");
        Assert.Equal("not-ported - 1234", bench.RouteOf("6305550100"));
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.2")]
    public Task It_cannot_open_another_providers_code(Wire wire) =>
        AssertRefusedAsync(wire, NpacErrorCode.InvalidValue, npac => npac.CreateNpaNxxAsync(new(312555), Start));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.3")]
    public Task It_cannot_open_its_own_code_twice(Wire wire) =>
        AssertRefusedAsync(
            wire,
            NpacErrorCode.InvalidValue,
            npac => npac.CreateNpaNxxAsync(NewCode, Start),
            npac => npac.Network.AddNpaNxx($"{NewCode}", Own)
        );

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.4")]
    public async Task It_opens_a_code_with_a_past_date(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        await bench.Client.Npac.CreateNpaNxxAsync(NewCode, Start.AddYears(-1));
        await bench.ExchangedAsync("Create", "CreateReply", "NXCD", "DNLR");
        Assert.Equal(Start.AddYears(-1), (await bench.Lsms.CodeAsync($"{NewCode}"))?.EffectiveTime);
    }

    /// <summary>The only bad date that the types let through is the unset one.</summary>
    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.5")]
    public Task It_cannot_open_a_code_with_a_bad_date(Wire wire) =>
        AssertRefusedAsync(wire, NpacErrorCode.InvalidValue, npac => npac.CreateNpaNxxAsync(NewCode, DateTimeOffset.UnixEpoch));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.6")]
    public async Task It_opens_a_code_while_another_lsms_is_unreachable(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var down = await bench.AddPeerAsync();
        down.Link.Drop();
        await bench.Client.Npac.CreateNpaNxxAsync(NewCode, Start.AddYears(1));
        await bench.ExchangedAsync("Create", "CreateReply", "NXCD", "DNLR");
        Assert.Equal(
            (true, false),
            (await bench.Lsms.CodeAsync($"{NewCode}") is not null, await down.CodeAsync($"{NewCode}") is not null)
        );
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.7")]
    public async Task It_adds_an_lrn(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var peer = await bench.AddPeerAsync();
        await bench.Client.Npac.CreateLrnAsync(NewLrn);
        await bench.ExchangedAsync("Create", "CreateReply", "LRCD", "DNLR");
        Assert.Equal(bench.Account.Spid, (await peer.LrnAsync($"{NewLrn}"))?.Spid);
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.8")]
    public Task It_cannot_add_another_providers_lrn(Wire wire) =>
        AssertRefusedAsync(wire, NpacErrorCode.ProcessingFailure, npac => npac.CreateLrnAsync(Lrn.Parse(LrnA)));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.9")]
    public Task It_cannot_add_its_own_lrn_twice(Wire wire) =>
        AssertRefusedAsync(wire, NpacErrorCode.InvalidValue, npac => npac.CreateLrnAsync(Lrn.Parse(OwnLrn)));

    /// <summary>The only malformed LRN that the types let through is ten zeros.</summary>
    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.10")]
    public Task It_cannot_add_a_malformed_lrn(Wire wire) =>
        AssertRefusedAsync(wire, NpacErrorCode.InvalidValue, npac => npac.CreateLrnAsync(Lrn.Pseudo));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.1.2.11")]
    public async Task It_adds_an_lrn_while_another_lsms_is_unreachable(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var down = await bench.AddPeerAsync();
        down.Link.Drop();
        await bench.Client.Npac.CreateLrnAsync(NewLrn);
        await bench.ExchangedAsync("Create", "CreateReply", "LRCD", "DNLR");
        Assert.Equal(
            (true, false),
            (await bench.Lsms.LrnAsync($"{NewLrn}") is not null, await down.LrnAsync($"{NewLrn}") is not null)
        );
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.2.2.2")]
    public Task It_adds_an_operations_contact(Wire wire) =>
        AssertProfileAsync(wire, Profile with { OperationsContact = new("Night shift", "8005550101") });

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.2.2.3")]
    public Task It_removes_an_optional_contact(Wire wire) =>
        AssertProfileAsync(wire, Profile with { OperationsContact = new("Night shift", "8005550101") }, Profile);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.2.2.4")]
    public Task It_changes_its_network_address(Wire wire) =>
        AssertProfileAsync(wire, Profile with { NetworkAddress = "lsms.example.com" });

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.2.2.5")]
    public async Task It_cannot_set_bad_contact_data(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var error = await bench.RefusedAsync(() =>
            bench.Client.Npac.SetProfileAsync(Profile with { Contact = new("Desk", "none") })
        );
        Assert.Equal((NpacErrorCode.InvalidValue, Profile), (error.Code, await ReadProfileAsync(bench)));
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.3.1.2")]
    public Task It_cannot_delete_a_code_that_has_an_active_sv(Wire wire) =>
        AssertRefusedAsync(
            wire,
            NpacErrorCode.ProcessingFailure,
            npac => npac.DeleteNpaNxxAsync(NewCode),
            npac =>
            {
                npac.Network.AddNpaNxx($"{NewCode}", Own);
                npac.Port($"{NewCode}0100", "5678", LrnA);
            }
        );

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.3.1.3")]
    public Task It_cannot_delete_another_providers_code(Wire wire) =>
        AssertRefusedAsync(wire, NpacErrorCode.AccessDenied, npac => npac.DeleteNpaNxxAsync(new(312555)));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.3.1.5")]
    public Task It_cannot_delete_an_lrn_that_an_active_sv_uses(Wire wire) =>
        AssertRefusedAsync(
            wire,
            NpacErrorCode.ProcessingFailure,
            npac => npac.DeleteLrnAsync(Lrn.Parse(OwnLrn)),
            npac => npac.Port(Tn, Own, OwnLrn)
        );

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.3.1.6")]
    public Task It_cannot_delete_another_providers_lrn(Wire wire) =>
        AssertRefusedAsync(wire, NpacErrorCode.AccessDenied, npac => npac.DeleteLrnAsync(Lrn.Parse(LrnA)));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.3.2.1")]
    public async Task It_deletes_its_unused_code(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Network.AddNpaNxx($"{NewCode}", Own);
        await bench.ArrangedAsync();
        await bench.Client.Npac.DeleteNpaNxxAsync(NewCode);
        await bench.ExchangedAsync("Delete", "DeleteReply", "NXDD", "DNLR");
        Assert.Null(await bench.Lsms.CodeAsync($"{NewCode}"));
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.3.2.2")]
    public async Task It_deletes_its_unused_lrn(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        await bench.Client.Npac.DeleteLrnAsync(Lrn.Parse(OwnLrn));
        await bench.ExchangedAsync("Delete", "DeleteReply", "LRDD", "DNLR");
        Assert.Null(await bench.Lsms.LrnAsync(OwnLrn));
    }

    [Theory]
    [On(Cmip)]
    [Trait("Case", "8.1.1.3.2.3")]
    public async Task It_deletes_its_filter_and_gets_no_catch_up(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        await bench.Client.Npac.CreateFilterAsync(new(312555));
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.ArrangedAsync();
        await bench.Client.Npac.DeleteFilterAsync(new(312555));
        await bench.ExchangedAsync("Filter", "FilterReply");
        Assert.Equal((false, "not-ported - 0101"), (bench.Account.HasFilter("312555"), bench.RouteOf()));
    }

    [Theory]
    [On(Cmip, With = [true, false])]
    [Trait("Case", "NANC355-4")]
    public Task It_cannot_change_its_codes_effective_date(Wire wire, bool applicationErrors) =>
        AssertRefusedAsync(
            wire,
            applicationErrors ? NpacErrorCode.ProcessingFailure : NpacErrorCode.AccessDenied,
            npac =>
                npac.SendAsync(
                    new ModifyRequest(
                        RecordKey.For(NewCode, null),
                        RecordPatch.Empty.With(RecordField.EffectiveTime, "20270101000000")
                    )
                ),
            npac => npac.Network.AddNpaNxx($"{NewCode}", Own, Start.AddDays(10)),
            applicationErrors
        );

    [Theory]
    [On(Cmip, With = [true, false])]
    [Trait("Case", "NANC414-2")]
    public Task It_cannot_open_a_code_that_is_assigned_to_another_ocn(Wire wire, bool applicationErrors) =>
        AssertRefusedAsync(
            wire,
            applicationErrors ? NpacErrorCode.ProcessingFailure : NpacErrorCode.AccessDenied,
            npac => npac.CreateNpaNxxAsync(NewCode, Start),
            npac => npac.Tunables.CodeOwners[NewCode] = Spid.Parse("5678"),
            applicationErrors
        );

    private static async Task AssertRefusedAsync(
        Wire wire,
        NpacErrorCode code,
        Func<NpacRequests, Task> request,
        Action<NpacCore>? arrange = null,
        bool applicationErrors = false
    )
    {
        await using var bench = await StartAsync(wire, new() { ApplicationErrors = applicationErrors });
        arrange?.Invoke(bench.Npac);
        await bench.ArrangedAsync();
        var before = await bench.Store.AllAsync();
        var error = await bench.RefusedAsync(() => request(bench.Client.Npac));
        Assert.Equal((code, applicationErrors, 2), (error.Code, error.ApplicationCode is not null, bench.Trace.Count()));
        Assert.Equal(before, await bench.Store.AllAsync());
        await bench.AssertCleanAuditAsync();
    }

    private static async Task AssertProfileAsync(Wire wire, params ProviderProfile[] profiles)
    {
        await using var bench = await StartAsync(wire);
        foreach (var profile in profiles)
        {
            bench.Trace.Clear();
            await bench.Client.Npac.SetProfileAsync(profile);
            await bench.ExchangedAsync("Profile", "ProfileReply");
            Assert.Equal(profile, await ReadProfileAsync(bench));
        }
    }

    private static async Task<ProviderProfile?> ReadProfileAsync(TestRegion bench) =>
        Assert.Single(await bench.QueryAsync(new(RecordRange.Of(RecordKey.For(bench.Account.Spid))))).Profile;
}
