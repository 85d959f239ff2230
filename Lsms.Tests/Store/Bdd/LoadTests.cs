using Lsms.Store.Bdd;
using static Lsms.Tests.Support.BddText;

namespace Lsms.Tests.Store;

public sealed class LoadTests : IAsyncLifetime, IDisposable
{
    private const double Day = 24 * 60;

    private readonly TempFolder _folder = new();
    private readonly RoutingStore _store = RoutingStore.CreateInMemory(new() { SortRunRows = 500 });

    private RecoveryCursor Cursor => _store.GetStatus()[0].Cursors[DataType.SubscriptionVersions];

    public Task InitializeAsync() => _store.ApplyAsync(Put(Code(900)));

    public async Task DisposeAsync() => await _store.DisposeAsync();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_full_file_replaces_its_range_and_nothing_outside_it()
    {
        await LoadAsync(Full(1), Row(1) + Row(2, "3125550143") + Row(3, "7735550001"));
        var result = await LoadAsync(Full(2, "312555-312555"), Row(2, "3125550143", LrnB));
        Assert.Equal((1, 1), (result.Applied, result.Purged));
        Assert.Equal(
            ["not-ported - 0101", "ported 8725550000 5678", "ported 7735550000 5678"],
            new[] { Tn, "3125550143", "7735550001" }.Select(_store.RouteOf)
        );
    }

    [Fact]
    public async Task A_full_block_file_replaces_a_range_that_ends_within_a_page()
    {
        await _store.ApplyAsync(Put(Block(1, "3125550")), Put(Block(2, "3125551")), Put(Block(3, "3125552")));
        await LoadAsync(Full(2, "3125551-3125551"), "");
        Assert.Equal([1, 3], (await _store.AllAsync()).OfType<NumberPoolBlock>().Select(block => block.Id));
    }

    [Theory]
    [InlineData(3000, 2000, false)]
    [InlineData(3000, 1999, true)]
    [InlineData(12_000, 10_800, false)]
    [InlineData(12_000, 10_799, true)]
    public async Task A_full_file_that_looks_cut_short_needs_force(int before, int after, bool refused)
    {
        await LoadAsync(Full(1), Rows(before));
        var error = await Record.ExceptionAsync(() => LoadAsync(Full(2), Rows(after)));
        Assert.Equal(refused, error is BddException { CanBeForced: true });
        Assert.Equal(refused ? before : after, await _store.VerifyAsync() - 1);
        await LoadAsync(Full(2), Rows(after), new() { Force = true });
        Assert.Equal(after, _store.CountOf());
    }

    [Fact]
    public async Task The_order_of_a_time_range_files_rows_does_not_matter()
    {
        string[] rows =
        [
            DeleteRow(1),
            Row(5, lrn: LrnB, activated: "20260602090000"),
            Row(6, "3125550143", activated: "20260602090000"),
            Row(7, "3125550143", activated: "20260602100000"),
            DeleteRow(7, "3125550143", 4),
            Row(3, "3125550144"),
            Row(3, "3125550144", LrnB, reason: 2),
        ];
        for (int seed = 0; seed < 20; seed++)
        {
            new Random(seed).Shuffle(rows);
            await using var store = RoutingStore.CreateInMemory();
            await store.LoadAsync(
                Region.Midwest,
                [_folder.Write(Changes(1, 3), string.Concat(rows)), _folder.Write(Full(1), Row(1) + Row(2, "3125550143"))]
            );
            Assert.Equal(
                ["ported 8725550000 5678", "not-ported - - (delete-pto)", "ported 8725550000 5678"],
                new[] { Tn, "3125550143", "3125550144" }.Select(store.RouteOf)
            );
        }
    }

    [Fact]
    public async Task An_older_file_undoes_nothing_newer_and_brings_back_nothing_deleted()
    {
        await _store.ApplyAsync(
            Put(Sv(9, lrn: LrnB, activated: 3 * Day), 3 * Day),
            Put(Sv(8, "3125550145"), 3 * Day),
            Delete(SvId(2), 3 * Day),
            Put(Sv(3, "3125550144") with { ActivationTime = new(2025, 3, 1, 12, 0, 0, default) }),
            Modify(SvId(3), RecordField.Lrn, LrnB, 3 * Day)
        );
        await LoadAsync(Full(2), Row(1) + Row(2, "3125550143") + Row(3, "3125550144"));
        await LoadAsync(Full(1), Row(4, "3125550146"));
        Assert.Equal(
            [
                "ported 8725550000 5678",
                "not-ported - 0101 (disconnected)",
                "ported 8725550000 5678",
                "ported 7735550000 5678",
                "not-ported - 0101",
            ],
            Enumerable.Range(142, 5).Select(line => _store.RouteOf($"3125550{line}"))
        );
    }

    [Fact]
    public async Task One_bad_file_stops_them_all()
    {
        string[] files = [_folder.Write(Full(1), Row(1)), _folder.Write(Changes(1, 2), Rows(9000) + Row(2, spid: "42"))];
        var error = await Assert.ThrowsAsync<BddException>(() => _store.LoadAsync(Region.Midwest, files));
        Assert.StartsWith($"{files[1]}: record 9001, field 4 (SPID): '42'", error.Message);
        Assert.Equal(0, _store.CountOf());
    }

    [Fact]
    public async Task The_cursor_moves_only_as_far_as_the_files_leave_no_gap()
    {
        await LoadAsync(Full(2), Row(1) + Row(2, "7735550001"));
        Assert.Equal(new(At(Day), CursorGap.Unconfirmed), Cursor);
        Assert.False((await LoadAsync(Changes(2, 3), "")).LeavesGap);
        Assert.True((await LoadAsync(Changes(5, 6), "")).LeavesGap);
        await LoadAsync(Full(7, "312555-312555"), Row(1));
        Assert.Equal(At(2 * Day), Cursor.Time);
        await LoadAsync(Full(8, "312556-872555"), Row(2, "7735550001"));
        Assert.Equal(At(6 * Day), Cursor.Time);
        await LoadAsync(Full(1, "900200-999999"), "");
        Assert.Equal(Start, Cursor.Time);
    }

    [Fact]
    public async Task A_renamed_file_needs_its_kind_and_is_applied_as_changes()
    {
        await LoadAsync(Full(5), Row(1) + Row(2, "3125550143") + Row(3, "3125550144") + Row(4, "3125550145"));
        string text =
            Row(1, lrn: LrnB, reason: 2)
            + DeleteRow(9, "3125550143")
            + Row(7, "3125550145", LrnB, activated: "20240101000000")
            + Row(8, "3125550146");
        Assert.Contains("--kind", (await Assert.ThrowsAsync<BddException>(() => LoadAsync("ports.txt", text))).Message);
        await LoadAsync("ports.txt", text, new() { Kind = RecordKind.SubscriptionVersion });
        Assert.Equal(
            [
                "ported 8725550000 5678",
                "not-ported - 0101 (disconnected)",
                "ported 7735550000 5678",
                "ported 7735550000 5678",
                "ported 7735550000 5678",
            ],
            Enumerable.Range(142, 5).Select(line => _store.RouteOf($"3125550{line}"))
        );
        Assert.Equal(At(4 * Day), Cursor.Time);
    }

    [Fact]
    public async Task A_shuffled_file_of_many_runs_loads_like_a_sorted_one()
    {
        string[] rows =
        [
            .. Enumerable
                .Range(0, 20_000)
                .Select(i => Row(i, $"{3125550000L + (i * 7)}").Replace("||||0|", $"|||{i}|0|", StringComparison.Ordinal)),
        ];
        new Random(1).Shuffle(rows.AsSpan(5000));
        await LoadAsync(Full(1), string.Concat(rows));
        Assert.Equal(
            Enumerable.Range(0, 20_000).Select(i => (i, 3125550000L + (i * 7), (string?)$"{i}")),
            (await _store.AllAsync()).OfType<SubscriptionVersion>().Select(sv => (sv.Id, sv.Tn.Value, sv.BillingId))
        );
    }

    [Fact]
    public async Task An_export_loads_into_equal_records_with_every_attribute()
    {
        await using var full = RoutingStore.CreateInMemory();
        await StoreContract.RunAsync(StoreContract.Checks[0], full);
        await full.ApplyAsync(
            Put(Sv(5, "7735550001") with { BillingId = " \"a|b\" ", DownloadReason = DownloadReason.Modified })
        );
        var files = await full.ExportAsync(Region.Midwest, _folder["out"]);
        await using var copy = RoutingStore.CreateInMemory();
        await copy.LoadAsync(Region.Midwest, files);
        Assert.Equal(6, files.Count);
        Assert.Equal(await full.AllAsync(), await copy.AllAsync());
    }

    [Fact]
    public async Task An_export_without_optional_data_has_the_npacs_plain_layout()
    {
        await LoadAsync(Full(1), Row(101));
        string path = (await _store.ExportAsync(Region.Midwest, _folder["out"]))[^1];
        Assert.Equal((Full(1), Row(101)), (Path.GetFileName(path), await File.ReadAllTextAsync(path)));
    }

    [Fact]
    public async Task A_delete_of_an_unknown_id_ends_the_record_that_was_in_force_when_the_range_began()
    {
        await LoadAsync(Full(1), Row(700));
        for (int load = 0; load < 2; load++)
        {
            Assert.Empty((await LoadAsync(Changes(1, 2), DeleteRow(701, reason: 4) + Row(700, lrn: LrnB, reason: 2))).Warnings);
            Assert.Equal("not-ported - 0101 (delete-pto)", _store.RouteOf());
        }
    }

    [Fact]
    public async Task A_delete_that_cannot_be_placed_before_or_after_a_new_record_is_reported()
    {
        await LoadAsync(Full(1), Row(1, "3125550143"));
        const string Activated = "20260601090000";
        var result = await LoadAsync(
            Changes(1, 2),
            Row(700, activated: Activated)
                + DeleteRow(701, reason: 4)
                + DeleteRow(1, "3125550143")
                + Row(2, "3125550143", activated: Activated)
        );
        Assert.EndsWith($"Check with the NPAC: {Tn}.", Assert.Single(result.Warnings));
        Assert.Equal(2, _store.CountOf());
    }

    [Fact]
    public async Task A_renamed_file_warns_of_records_that_a_later_full_file_does_not_list()
    {
        await LoadAsync(Full(5), Row(1));
        string text = Row(1) + Row(2, "3125550143") + Row(3, "3125550144", activated: "20260606000000");
        var result = await LoadAsync("old.txt", text, new() { Kind = RecordKind.SubscriptionVersion });
        Assert.StartsWith("1 records were added", Assert.Single(result.Warnings));
        await LoadAsync(Full(5), Row(1));
        Assert.Equal(("not-ported - 0101", 2), (_store.RouteOf("3125550143"), _store.CountOf()));
    }

    [Fact]
    public async Task An_export_leaves_a_copy_open_to_older_files_of_other_ranges()
    {
        await LoadAsync(Full(2, "312555-312555"), Row(1));
        await using var copy = RoutingStore.CreateInMemory();
        await copy.LoadAsync(Region.Midwest, await _store.ExportAsync(Region.Midwest, _folder["out"], Assert.Fail, default));
        await copy.LoadAsync(Region.Midwest, [_folder.Write(Full(1, "773555-773555"), Row(2, "7735550001"))]);
        Assert.Equal(2, copy.CountOf());
    }

    [Fact]
    public async Task An_export_warns_of_a_hole_in_its_range_and_of_a_gap_in_time()
    {
        await LoadAsync(Full(1, "312555-312555"), Row(1));
        await LoadAsync(Changes(5, 6), Row(2, "7735550001"));
        List<string> warnings = [];
        await _store.ExportAsync(Region.Midwest, _folder["out"], warnings.Add, default);
        Assert.Collection(
            warnings,
            text => Assert.Contains("never had a full file", text),
            text => Assert.Contains("has later files", text)
        );
    }

    private async Task<LoadResult> LoadAsync(string name, string text, LoadOptions? options = null) =>
        (await _store.LoadAsync(Region.Midwest, [_folder.Write(name, text)], options))[0];
}
