namespace Lsms.Tests.Client;

public class InterruptedRecoveryTests
{
    public static TheoryData<string, bool> Ways =>
        new()
        {
            { "swim", false },
            { "swim", true },
            { "time", false },
            { "time", true },
            { "suspend", false },
            { "suspend", true },
        };

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_recovery_that_is_cut_or_restarted_after_any_message_ends_with_a_clean_audit(string way, bool restart)
    {
        int cut = 0;
        while (await RunAsync(way, restart, ++cut))
        {
            Assert.InRange(cut, 1, 500);
        }

        Assert.True(cut > 20, $"The recovery had only {cut} messages.");
    }

    /// <summary>Returns false once the recovery has fewer messages than the cut waits for.</summary>
    private static async Task<bool> RunAsync(string way, bool restart, int cut)
    {
        await using var bench = await Bench.StartAsync(
            way switch
            {
                "swim" => Bench.Cmip,
                "time" => Bench.ByTime,
                _ => Bench.Xml,
            }
        );
        var (npac, tunables) = (bench.Npac, bench.Npac.Tunables);
        (
            tunables.BlockingFactor,
            tunables.LinkedRepliesMaximum,
            tunables.SwimMaximum,
            tunables.MaxDownloadRecords,
            tunables.MaxSubscriptionQuery
        ) = (2, 4, 7, 6, 3);
        npac.Port(Range(3125550100, 4), "5678", LrnA);
        await bench.ArrangedAsync();
        (way == "suspend" ? () => bench.Account.SetDownloads(false) : (Action)bench.Link.Drop)();
        Action[] missed =
        [
            () => npac.Port(Range(3125560100, 5), "X204", LrnB),
            () => npac.Modify("3125550100", "7735550001"),
            () => npac.Pool("3125557", "X204", LrnB),
            () => npac.Disconnect("3125550101"),
            () => npac.PortToOriginal("3125550102"),
            () => npac.Port("3125550103", "X204", LrnB),
        ];
        foreach (var change in missed)
        {
            await bench.AdvanceAsync(TimeSpan.FromSeconds(3));
            change();
        }

        bench.Link.CutAfter(cut);
        bench.Link.Restore();
        if (way == "suspend")
        {
            bench.Account.IsSuspended = true;
            bench.Account.SetDownloads(true);
            _ = bench.Client.Recovery.RecoverSuspendedAsync();
        }

        await bench.AdvanceUntilAsync(() =>
            bench.Link.IsDown || (bench.Client.Status.State == ClientState.Current && !bench.Account.IsSuspended)
        );
        bool wasCut = bench.Link.IsDown;
        bench.Link.Heal();
        npac.Versions.Modify("3125550100", sv => sv with { BillingId = "1" });
        await (restart ? bench.Lsms.RestartAsync() : bench.Link.RestoreAsync());
        Assert.Equal((ClientState.Current, false), (bench.Client.Status.State, bench.Account.IsSuspended));
        await bench.AssertCleanAuditAsync();
        Assert.Equal("not-ported - 0101 (delete-pto)", bench.RouteOf("3125550102"));
        return wasCut;
    }
}
