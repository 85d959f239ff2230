using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>Chapter 8: the notification of a code's first port.</summary>
public class FirstPortCases
{
    /// <summary>The plan gives only a title. Assumed: as for a range.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.1.1.1")]
    public Task New_provider_creates_a_tn(Wire wire) =>
        AssertNotifiedAsync(wire, orders => orders.CreateByNewProvider(new(Tn, "5678", LrnA)));

    [Theory]
    [On]
    [Trait("Case", "8.1.2.1.1.2")]
    public Task New_provider_creates_a_range(Wire wire) =>
        AssertNotifiedAsync(wire, orders => orders.CreateByNewProvider(new(Range(3125550140, 10), "5678", LrnA)));

    [Theory]
    [On]
    [Trait("Case", "8.1.2.1.1.16")]
    public Task Code_holder_creates_a_tn_on_the_pseudo_lrn(Wire wire) =>
        AssertNotifiedAsync(wire, orders => orders.CreateByNewProvider(new(Tn, "0101", "0000000000")));

    [Theory]
    [On]
    [Trait("Case", "8.1.2.1.1.17")]
    public Task Code_holder_creates_a_range(Wire wire) =>
        AssertNotifiedAsync(wire, orders => orders.CreateByNewProvider(new(Range(3125550140, 10), "0101", "3125550000")));

    [Theory]
    [On]
    [Trait("Case", "8.1.2.1.1.22")]
    public async Task Code_holder_creates_all_ten_thousand_numbers(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        string all = Range(3125550000, 10_000);
        bench.Npac.Orders.CreateByNewProvider(new(all, "0101", "3125550000"));
        await bench.ExchangedAsync("NNXN", "NOTR");
        Assert.Equal(10_000, bench.Npac.Query(all).Count(sv => sv.Status == RecordStatus.Pending));

        bench.Npac.Versions.Activate(all, "0101");
        await bench.ExchangedAsync("NNXN", "NOTR", "SVCD", "DNLR");
        Assert.Equal(10_000, bench.Store.CountOf());
        bench.Npac.Modify(all, "3125550001");
        await bench.AssertCleanAuditAsync();
        bench.Npac.Disconnect(all);
        await bench.SettleAsync();
        Assert.Equal(0, bench.Store.CountOf());
    }

    [Theory]
    [On]
    [Trait("Case", "8.1.2.1.1.30")]
    public Task Old_provider_creates_a_tn(Wire wire) =>
        AssertNotifiedAsync(wire, orders => orders.CreateByOldProvider(Tn, "0101", "5678"));

    [Theory]
    [On]
    [Trait("Case", "8.1.2.1.1.31")]
    public Task Old_provider_creates_a_range(Wire wire) =>
        AssertNotifiedAsync(wire, orders => orders.CreateByOldProvider(Range(3125550140, 10), "0101", "5678"));

    private static async Task AssertNotifiedAsync(Wire wire, Action<OrderDesk> create)
    {
        await using var bench = await StartAsync(wire);
        var notified = new List<FirstPortNotification>();
        bench.Client.FirstPort += (_, notification) => notified.Add(notification);
        create(bench.Npac.Orders);
        bench.Npac.Orders.CreateByNewProvider(new("3125559000", "5678", LrnA));
        await bench.ExchangedAsync("NNXN", "NOTR");
        var (code, first) = ((await bench.Lsms.CodeAsync("312555"))!, Assert.Single(notified));
        Assert.Equal(
            (code.Id, code.NpaNxx, code.EffectiveTime, code.Spid),
            (first.Id, first.NpaNxx, first.EffectiveTime, first.Spid)
        );
        Assert.Equal((RecordStatus.Pending, "not-ported - 0101"), (bench.Npac.Query(Tn)[0].Status, bench.RouteOf()));
    }
}
