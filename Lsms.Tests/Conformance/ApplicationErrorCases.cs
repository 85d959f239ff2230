using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>ITP 1.4: with application errors on, a failure keeps its code. The plan gives no causes: reads are made to fail by script.</summary>
public class ApplicationErrorCases
{
    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.GET.lnpNPAC-SMS")]
    public Task Reading_the_npac_object(Wire wire) => AssertScriptedAsync(wire, new ContainerRequest(NpacContainer.NpacSms));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.GET.lnpServiceProvs")]
    public Task Reading_the_providers_container(Wire wire) =>
        AssertScriptedAsync(wire, new ContainerRequest(NpacContainer.ServiceProviders));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.GET.lnpNetwork")]
    public Task Reading_the_network_container(Wire wire) =>
        AssertScriptedAsync(wire, new ContainerRequest(NpacContainer.Network));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.GET.serviceProvNetwork")]
    public Task Reading_another_provider(Wire wire) =>
        AssertCodeAsync(
            wire,
            new QueryRequest(new(RecordRange.Of(RecordKey.For(Spid.Parse("5678"))))),
            NpacErrorCode.ProcessingFailure,
            7005
        );

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.GET.numberPoolBlockNPAC")]
    public Task Reading_a_block(Wire wire) =>
        AssertScriptedAsync(wire, new QueryRequest(new(RecordRange.All(RecordKind.Block)) { Id = 41 }));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.GET.SCOP.numberPoolBlockNPAC")]
    public Task Reading_a_range_of_blocks(Wire wire) =>
        AssertScriptedAsync(wire, new QueryRequest(new(Blocks("3125550", "3125559"))));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.GET.serviceProvNPA-NXX-X")]
    public Task Reading_an_npa_nxx_x(Wire wire) =>
        AssertScriptedAsync(wire, new QueryRequest(new(RecordRange.All(RecordKind.NpaNxxX)) { Id = 21 }));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.GET.SCOP.serviceProvNPA-NXX-X")]
    public Task Reading_a_range_of_npa_nxx_xs(Wire wire) =>
        AssertScriptedAsync(wire, new QueryRequest(new(new(RecordKind.NpaNxxX, 3125550, 3125559))));

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.lnpNotificationRecovery")]
    public Task Recovering_notifications_over_too_long_a_time(Wire wire) =>
        AssertCodeAsync(wire, new RangeRequest(DataType.Notifications) { Times = TooLong }, NpacErrorCode.TimeRangeInvalid, 7011);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.LINK.CRIT.TOO.LARGE.lnpNotificationRecovery")]
    public Task Recovering_too_many_notifications(Wire wire) =>
        AssertCodeAsync(
            wire,
            new RangeRequest(DataType.Notifications) { Times = ThisHour },
            NpacErrorCode.CriteriaTooLarge,
            7012
        );

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.LINK.lnpSubscriptions.lnpDownload")]
    public Task Recovering_svs_over_too_long_a_time(Wire wire) =>
        AssertCodeAsync(
            wire,
            new RangeRequest(DataType.SubscriptionVersions) { Times = TooLong },
            NpacErrorCode.TimeRangeInvalid,
            7011
        );

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.LINK.CRIT.TOO.LARGE.lnpSubscriptions.lnpDownload")]
    public Task Recovering_too_many_svs(Wire wire) =>
        AssertCodeAsync(
            wire,
            new RangeRequest(DataType.SubscriptionVersions) { Times = ThisHour },
            NpacErrorCode.CriteriaTooLarge,
            7012
        );

    /// <summary>Unlike its siblings, this case has an action's code in a processing failure.</summary>
    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.lnpNetwork.lnpDownload")]
    public Task Recovering_network_data_fails_in_processing(Wire wire) =>
        AssertScriptedAsync(wire, new RangeRequest(DataType.Network) { Times = ThisHour });

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.ACT.LINK.CRIT.TOO.LARGE.lnpNetwork.lnpDownload")]
    public Task Recovering_too_much_network_data(Wire wire) =>
        AssertCodeAsync(wire, new RangeRequest(DataType.Network) { Times = ThisHour }, NpacErrorCode.CriteriaTooLarge, 7012);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.DEL.lsmsFilterNPA-NXX")]
    public Task Deleting_a_filter_that_is_not_there(Wire wire) =>
        AssertCodeAsync(wire, new FilterRequest(new(312555), IsFiltered: false), NpacErrorCode.ProcessingFailure, 7004);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.DEL.serviceProvNPA-NXX")]
    public Task Deleting_another_providers_code(Wire wire) =>
        AssertCodeAsync(wire, new DeleteRequest(RecordKey.For(new NpaNxx(312555), null)), NpacErrorCode.ProcessingFailure, 7005);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.DEL.serviceProvLRN")]
    public Task Deleting_an_lrn_that_is_in_use(Wire wire) =>
        AssertCodeAsync(wire, new DeleteRequest(RecordKey.For(Lrn.Parse(OwnLrn), null)), NpacErrorCode.ProcessingFailure, 7006);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.CRE.LATA.serviceProvNPA-NXX")]
    public Task Opening_a_code_that_has_no_lata(Wire wire) =>
        AssertCodeAsync(wire, new CreateRequest(Code(0, "999555", Own)), NpacErrorCode.ProcessingFailure, 7008);

    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.LSMS.INV.CRE.LATA.serviceProvLRN")]
    public Task Adding_an_lrn_that_has_no_lata(Wire wire) =>
        AssertCodeAsync(
            wire,
            new CreateRequest(
                new LrnRecord
                {
                    Id = 0,
                    Lrn = new(9995550000),
                    Spid = Spid.Parse(Own),
                    CreationTime = Start,
                }
            ),
            NpacErrorCode.ProcessingFailure,
            7008
        );

    /// <summary>The plan gives only a title. Assumed: the notification is the LSMS's report of its SWIM results for SVs.</summary>
    [Theory]
    [On(Cmip)]
    [Trait("Case", "MOC.NPAC.INV.NOT.lnpSubscriptions")]
    public Task Reporting_results_for_svs_with_a_wrong_action_id(Wire wire) =>
        AssertCodeAsync(wire, new SwimResults(DataType.SubscriptionVersions, 999_999), NpacErrorCode.ProcessingFailure, 7010);

    private static TimeRange TooLong => new(Start, Start.AddDays(1));

    private static TimeRange ThisHour => new(Start.AddHours(12), Start.AddHours(13));

    private static Task AssertScriptedAsync(Wire wire, Message request) =>
        AssertCodeAsync(wire, request, NpacErrorCode.ProcessingFailure, 4242);

    private static async Task AssertCodeAsync(Wire wire, Message request, NpacErrorCode code, int applicationCode)
    {
        await using var bench = await StartAsync(wire, new() { ApplicationErrors = true });
        var tunables = bench.Npac.Tunables;
        Array.ForEach([Tn, "3125560000"], tn => bench.Npac.Port(tn, Own, OwnLrn));
        await bench.ArrangedAsync();
        (tunables.MaxDownloadRecords, tunables.MaxDownloadNotifications) = (1, 1);
        tunables.CodesWithoutLata.Add(new(999555));
        (applicationCode == 4242 ? bench.Account : null)?.FailNext(
            other => other.GetType() == request.GetType(),
            new(code) { ApplicationCode = applicationCode }
        );

        var error = await bench.RefusedAsync(() =>
            request is RangeRequest or SwimResults
                ? bench.Client.Npac.SendInRecoveryModeAsync(request)
                : bench.Client.Npac.SendAsync(request)
        );
        Assert.Equal((code, applicationCode, false), (error.Code, error.ApplicationCode, error.IsTransient));
        Assert.Single(bench.Trace.Of<Reply>(), reply => reply.Error is not null);
        Assert.Equal(ClientState.Current, bench.Client.Status.State);
        await bench.AssertCleanAuditAsync();
    }
}
