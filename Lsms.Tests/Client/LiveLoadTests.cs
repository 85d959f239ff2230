using static Lsms.Tests.Support.BddText;

namespace Lsms.Tests.Client;

public sealed class LiveLoadTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(NpacInterface.Cmip)]
    [InlineData(NpacInterface.Xml)]
    public async Task A_running_client_recovers_the_gap_that_a_load_opens(NpacInterface npacInterface)
    {
        await using var bench = await Bench.StartAsync();
        bench.Npac.Port(Tn, "5678", LrnA);
        await bench.ArrangedAsync();
        var files = bench.Account.WriteFullFiles(_folder.Path);
        await bench.AdvanceAsync(TimeSpan.FromMinutes(5));
        bench.Npac.Port(Tn, "X204", LrnB);
        await bench.AdvanceAsync(TimeSpan.FromMinutes(5));
        var late = await bench.AddLsmsAsync(
            new()
            {
                Spid = "4321",
                Profile = new() { NpacInterface = npacInterface },
            }
        );
        await late.Store.LoadAsync(Region.Midwest, files);
        await bench.AdvanceAsync(TimeSpan.FromSeconds(5));
        Assert.Equal(("ported 8725550000 X204", ClientState.Current), ($"{late.Lookup(Tn)}", late.Client.Status.State));
        Assert.Equal(CursorGap.None, (await late.Store.GetCursorsAsync(Region.Midwest))[DataType.SubscriptionVersions].Gap);
    }

    [Fact]
    public async Task A_recovery_that_began_before_a_load_does_not_close_its_gap()
    {
        await using var store = RoutingStore.CreateInMemory();
        var before = (WatchedCursors)await store.GetCursorsAsync(Region.Midwest);
        await store.LoadAsync(Region.Midwest, [_folder.Write(Full(1), Row(1))]);
        await store.ApplyAsync(
            new ChangeBatch(Region.Midwest, [])
            {
                Cursors = new Dictionary<DataType, RecoveryCursor>
                {
                    [DataType.SubscriptionVersions] = new(At(9), CursorGap.None),
                },
                CursorsSetBack = before.SetBack,
            }
        );
        Assert.Equal(
            new(Start, CursorGap.Unconfirmed),
            (await store.GetCursorsAsync(Region.Midwest))[DataType.SubscriptionVersions]
        );
    }
}
