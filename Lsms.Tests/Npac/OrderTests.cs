namespace Lsms.Tests.Npac;

public sealed class OrderTests : IAsyncLifetime
{
    private TestRegion _bench = null!;

    private NpacCore Npac => _bench.Npac;

    private RecordStatus Status => Npac.Query(Tn)[^1].Status;

    public async Task InitializeAsync()
    {
        _bench = await Bench.StartAsync();
        Npac.Port("3125550100", "5678", LrnA);
        Npac.Port("3125550101", "X204", LrnB);
        await _bench.ArrangedAsync();
    }

    public async Task DisposeAsync() => await _bench.DisposeAsync();

    [Fact]
    public async Task A_port_waits_for_its_due_date_and_for_concurrence_and_no_lsms_sees_it_before()
    {
        Npac.Orders.CreateByNewProvider(new(Tn, "5678", LrnA) { DueDate = Npac.Now.AddHours(1) });
        Refused("due date", () => Npac.Versions.Activate(Tn, "5678"));
        await _bench.AdvanceAsync(TimeSpan.FromHours(2));
        Refused("has not concurred", () => Npac.Versions.Activate(Tn, "5678"));
        Npac.Orders.Modify(Tn, "5678", sv => sv with { BillingId = "7" });
        await _bench.AdvanceAsync(TimeSpan.FromHours(17));
        Assert.Empty(_bench.Trace.Of<Download>());
        Refused("Only the new provider", () => Npac.Versions.Activate(Tn, "0101"));
        Npac.Versions.Activate(Tn, "5678");
        await _bench.SettleAsync();
        Assert.Equal((RecordStatus.Active, "7"), (Status, (await _bench.Store.FindAsync(PhoneNumber.Parse(Tn)))?.BillingId));
    }

    [Fact]
    public async Task A_conflict_blocks_activation_until_it_is_lifted_and_expires_in_the_end()
    {
        Npac.Orders.CreateByOldProvider(Tn, "0101", "5678", authorize: false);
        Npac.Orders.CreateByNewProvider(new(Tn, "5678", LrnA));
        Refused("Pending", () => Npac.Versions.Activate(Tn, "5678"));
        Refused("restriction window", () => Npac.Orders.RemoveFromConflict(Tn, "5678"));
        await _bench.AdvanceAsync(TimeSpan.FromHours(6));
        Npac.Orders.RemoveFromConflict(Tn, "5678");
        Assert.Equal(RecordStatus.Pending, Status);
        Refused("Only the old provider", () => Npac.Orders.Contest(Tn, "5678"));
        Npac.Tunables.PendingExpiry = TimeSpan.FromHours(1);
        Npac.Orders.Contest(Tn, "0101");
        await _bench.AdvanceAsync(TimeSpan.FromHours(1));
        Assert.Equal(RecordStatus.Canceled, Status);
    }

    [Theory]
    [InlineData("5678", "acknowledge", RecordStatus.Canceled)]
    [InlineData("5678", "undo", RecordStatus.Pending)]
    [InlineData("5678", "silence", RecordStatus.Canceled)]
    [InlineData("0101", "silence", RecordStatus.Conflict)]
    public async Task A_cancel_of_a_concurred_port_waits_for_the_other_provider(string by, string then, RecordStatus expected)
    {
        Npac.Orders.CreateByNewProvider(new(Tn, "5678", LrnA));
        Npac.Orders.CreateByOldProvider(Tn, "0101", "5678");
        Refused("no party", () => Npac.Orders.Cancel(Tn, "X204"));
        Npac.Orders.Cancel(Tn, by);
        Assert.Equal(RecordStatus.CancelPending, Status);
        Refused("other provider", () => Npac.Orders.AcknowledgeCancel(Tn, by));
        (
            then switch
            {
                "acknowledge" => () => Npac.Orders.AcknowledgeCancel(Tn, "0101"),
                "undo" => () => Npac.Orders.UndoCancel(Tn, by),
                _ => (Action?)null,
            }
        )?.Invoke();
        await _bench.AdvanceAsync(TimeSpan.FromHours(19));
        Assert.Equal(expected, Status);
    }

    [Fact]
    public async Task Each_refusal_names_its_cause_and_broadcasts_nothing()
    {
        var (orders, versions) = (Npac.Orders, Npac.Versions);
        orders.CreateByOldProvider("3125550149", "0101", "5678");
        Refused("in the past", () => orders.CreateByNewProvider(new(Tn, "5678", LrnA) { DueDate = Npac.Now.AddDays(-1) }));
        Refused("not open", () => orders.CreateByNewProvider(new("3129990000", "5678", LrnA)));
        Refused("LRN is unknown", () => orders.CreateByNewProvider(new(Tn, "5678", "7735559999")));
        Refused("another provider's", () => orders.CreateByNewProvider(new(Tn, "5678", LrnB)));
        Refused("pseudo-LRN", () => orders.CreateByNewProvider(new(Tn, "5678", "0000000000")));
        Refused("old provider does not serve", () => orders.CreateByNewProvider(new(Tn, "5678", LrnA) { OldSpid = "X204" }));
        Refused("already has a pending port", () => orders.CreateByNewProvider(new(Range(3125550140, 10), "X204", LrnB)));
        Refused("port-to-original", () => orders.CreateByNewProvider(new(Tn, "0101", null)));
        Refused("has not created", () => versions.Activate("3125550149", "5678"));
        Refused("does not serve", () => versions.Modify("3125550100", sv => sv, by: "X204"));
        Refused("cannot switch", () =>
            versions.Modify("3125550100", sv => sv with { Routing = sv.Routing with { Lrn = Lrn.Pseudo } })
        );
        Refused("cannot be changed", () => versions.Modify("3125550100", sv => sv with { Id = 5000 }));
        Refused("disconnect date", () => versions.Disconnect("3125550100", null));
        Refused("does not serve", () => versions.Disconnect("3125550100", Npac.Now, by: "X204"));
        Refused("active", () => Npac.Disconnect(Range(3125550100, 3)));
        await _bench.SettleAsync();
        Assert.Empty(_bench.Trace);
        Assert.Empty(Npac.Query(Range(3125550140, 9)));
    }

    private static void Refused(string cause, Action request) =>
        Assert.Contains(cause, Assert.Throws<NpacException>(request).Message);
}
