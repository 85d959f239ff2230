using Lsms.Store.Bdd;
using Microsoft.Extensions.Time.Testing;
using static Lsms.Tests.Support.BddText;

namespace Lsms.Tests.Store;

public sealed class FutureFileTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly RoutingStore _store = RoutingStore.CreateInMemory(new() { TimeProvider = new FakeTimeProvider(At(10)) });

    public Task InitializeAsync() => _store.ApplyAsync(Put(Code(900)));

    public async Task DisposeAsync() => await _store.DisposeAsync();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("312555-312555.01-06-2062000000", "20250301120000", "20250301120000")]
    [InlineData("312555-312555.01-06-2026000000", "20620301120000", "20250301120000")]
    [InlineData("312555-312555.01-06-2026000000", "20250301120000", "20620301120000")]
    public async Task A_time_years_ahead_is_refused(string name, string activated, string activity)
    {
        string path = _folder.Write(name, $"{Row(1, activated: activated).TrimEnd()}|{activity}");
        var error = await Assert.ThrowsAsync<BddException>(() =>
            _store.LoadAsync(Region.Midwest, [path], new() { Columns = [BddColumn.ActivityTime] })
        );
        Assert.Contains("more than 5 years ahead", error.Message);
        Assert.Equal(0, _store.CountOf());
    }

    [Fact]
    public Task A_migration_years_ahead_is_refused() =>
        Assert.ThrowsAsync<BddException>(() =>
            _store.MigrateAsync(Region.Midwest, [_folder.Write("SIC-SMURF-LRN.5678.X204.02-06-2062000000", $"5678|X204|{LrnA}")])
        );

    [Fact]
    public async Task A_file_days_ahead_holds_back_neither_downloads_nor_recovery()
    {
        var result = await LoadAsync(Full(20), Row(1) + Row(2, "3125550143") + Row(3, "3125550144", activated: "20260615000000"));
        Assert.Contains("ahead of the clock", Assert.Single(result.Warnings));
        await LoadAsync(Changes(20, 21), "");
        Assert.Equal(At(10), _store.GetStatus()[0].Cursors[DataType.SubscriptionVersions].Time);

        await _store.ApplyAsync(
            Modify(SvId(1), RecordField.Lrn, LrnB, 9),
            Modify(SvId(1), RecordField.Lrn, "7735550001", 8),
            Delete(SvId(2), 9),
            Put(Sv(4, "3125550144", LrnB, activated: 9), 9),
            Put(Sv(5, "3125550145", LrnB, activated: 9), 9)
        );
        Assert.Equal(
            ["ported 8725550000 5678", "not-ported - 0101 (disconnected)", "ported 8725550000 5678", "ported 8725550000 5678"],
            Enumerable.Range(142, 4).Select(line => _store.RouteOf($"3125550{line}"))
        );
    }

    [Fact]
    public async Task Files_days_ahead_keep_their_order()
    {
        await LoadAsync(Full(20), Row(1));
        Assert.Equal(2, (await LoadAsync(Full(19), Row(1, lrn: LrnB) + Row(2, "3125550143"))).Stale);
    }

    private async Task<LoadResult> LoadAsync(string name, string text) =>
        (await _store.LoadAsync(Region.Midwest, [_folder.Write(name, text)]))[0];
}
