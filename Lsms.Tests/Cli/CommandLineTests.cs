using System.Text.Json;
using static Lsms.Tests.Support.BddText;
using static Lsms.Tests.Support.CliRun;

namespace Lsms.Tests.Cli;

public sealed class CommandLineTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _folder = new();

    private string Db => _folder["db"];

    public async Task InitializeAsync() =>
        (
            await LsmsAsync(
                "load",
                "--db",
                Db,
                "--region",
                "MidWest",
                _folder.Write(Changes(1, 2), DeleteRow(2, "3125550143", reason: 4)),
                _folder.Write(Full(1), Row(1) + Row(2, "3125550143")),
                _folder.Write(Full(1, "3125550-3125559"), "41|3125551|8725550000|X204|20250201120000|||||||||0\r"),
                _folder.Write(Full(1, "NPANXX"), "0101|11|312555|20050103150000|20050110000000|0\r")
            )
        ).Succeeded();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Lookup_prints_one_object_a_line_in_order_and_answers_the_rest_after_an_invalid_one()
    {
        var run = await WithInputAsync(
            "+1 312 555 0143\r\n\n\"x\\\n3125551000",
            "lookup",
            "--db",
            Db,
            "--json",
            "(312) 555-0142",
            "-",
            "4165550100"
        );
        Assert.Equal(1, run.Status);
        Assert.Equal(
            """{"tn":"3125550142","result":"ported","lrn":"7735550000","spid":"5678","region":"midwest","id":1,"deleted":null}""",
            run.Lines[0]
        );
        Assert.Equal(
            [
                "3125550143 not-ported  0101 delete-pto",
                "\"x\\ invalid   ",
                "3125551000 pooled 8725550000 X204 ",
                "4165550100 not-covered   ",
            ],
            run.Lines[1..]
                .Select(line => JsonSerializer.Deserialize<JsonElement>(line))
                .Select(json => string.Join(' ', new[] { "tn", "result", "lrn", "spid", "deleted" }.Select(json.GetProperty)))
        );
    }

    [Fact]
    public async Task Status_gives_counts_and_cursors()
    {
        var region = JsonSerializer
            .Deserialize<JsonElement>((await LsmsAsync("status", "--db", Db, "--json")).Succeeded().Output)
            .GetProperty("regions")[0];
        Assert.Equal(1, region.GetProperty("counts").GetProperty("sv").GetInt32());
        Assert.Equal(
            "2026-06-02T00:00:00Z",
            region.GetProperty("cursors").GetProperty("subscription-versions").GetProperty("time").GetString()
        );
        Assert.Contains("midwest", (await LsmsAsync("status", "--db", Db)).Lines);
    }

    [Fact]
    public async Task An_export_and_a_backup_each_give_a_store_with_the_same_answers()
    {
        string[] files = (await LsmsAsync("export", "--db", Db, "--region", "midwest", "--out", _folder["out"]))
            .Succeeded()
            .Lines;
        (await LsmsAsync(["load", "--db", _folder["loaded"], "--region", "midwest", .. files])).Succeeded();
        (await LsmsAsync("backup", "--db", Db, "--out", _folder["copy"])).Succeeded();
        foreach (string db in new[] { _folder["loaded"], _folder["copy"] })
        {
            Assert.Equal(
                ["3125550142 ported 7735550000 5678", "3125551000 pooled 8725550000 X204"],
                (await LsmsAsync("lookup", "--db", db, Tn, "3125551000")).Lines
            );
            Assert.Equal(["ok: 3 records"], (await LsmsAsync("verify", "--db", db)).Succeeded().Lines);
        }
    }

    [Fact]
    public async Task Verify_and_lookup_refuse_a_damaged_store()
    {
        byte[] bytes = await File.ReadAllBytesAsync(Path.Combine(Db, "routes.db"));
        bytes[bytes.AsSpan().LastIndexOf("20050110000000"u8)] ^= 1;
        await File.WriteAllBytesAsync(Path.Combine(Db, "routes.db"), bytes);
        AssertOneLine(await LsmsAsync("verify", "--db", Db), 1, "damaged");
        AssertOneLine(await LsmsAsync("lookup", "--db", Db, Tn), 1, "damaged");
    }

    [Theory]
    [InlineData("", "command")]
    [InlineData("frobnicate", "'frobnicate'")]
    [InlineData("load --region midwest file", "--db")]
    [InlineData("load --db DB --region atlantis file", "'atlantis' is not a region")]
    [InlineData("load --db DB --region midwest --kind tn file", "'tn' is not a kind")]
    [InlineData("load --db DB --region midwest --columns sv-type,colour file", "'colour' is not a column")]
    [InlineData("load --db DB --region midwest --froce file", "'--froce'")]
    [InlineData("lookup --db DB", "argument")]
    [InlineData("query --db DB", "--lrn")]
    [InlineData("simulate --runs 0", "'0'")]
    [InlineData(
        "split add --db DB --region midwest --old 312555 --new 464555 --start soon --end 2030-01-01",
        "'soon' is not a time"
    )]
    public async Task Wrong_usage_gets_one_line_and_status_2(string args, string expected) =>
        AssertOneLine(
            await LsmsAsync([.. args.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(arg => arg == "DB" ? Db : arg)]),
            2,
            expected
        );

    [Fact]
    public async Task A_refusal_gets_one_line_and_status_1_and_leaves_no_store_behind()
    {
        string fresh = _folder["new/db"];
        AssertOneLine(
            await LsmsAsync("load", "--db", fresh, "--region", "canada", _folder.Write("bad/" + Full(3), Row(1, spid: "42"))),
            1,
            "record 1, field 4 (SPID)"
        );
        AssertOneLine(await LsmsAsync("load", "--db", fresh, "--region", "canada", _folder["missing"]), 1, "no such file");
        AssertOneLine(
            await LsmsAsync("load", "--db", _folder[Full(1)], "--region", "canada", _folder[Full(1)]),
            1,
            "Cannot open a store"
        );
        AssertOneLine(await LsmsAsync("lookup", "--db", fresh, Tn), 1, "There is no store");
        AssertOneLine(await LsmsAsync("export", "--db", Db, "--region", "canada", "--out", fresh), 1, "nothing of canada");
        Assert.False(Directory.Exists(_folder["new"]));
    }

    [Fact]
    public async Task A_terminal_gets_a_progress_bar_that_is_wiped()
    {
        using var error = new StringWriter();
        var terminal = new Lsms.Cli.Terminal(TextReader.Null, TextWriter.Null, error) { ShowsProgress = true };
        await Lsms.Cli.CommandLine.RunAsync(["load", "--db", Db, "--region", "midwest", _folder[Full(1)]], terminal);
        Assert.Matches(@"\rLoading \[#{30}\] 100%\r +\r$", $"{error}");
    }

    [Fact]
    public async Task Split_adds_lists_and_removes()
    {
        string[] where = ["--db", Db, "--region", "midwest"];
        (
            await LsmsAsync([
                "split",
                "add",
                .. where,
                "--old",
                "312555",
                "--new",
                "464555",
                "--start",
                "2020-01-01",
                "--end",
                "2020-06-01T00:00:00-05:00",
            ])
        ).Succeeded();
        Assert.Equal(
            ["312555 464555 2020-01-01T00:00:00Z 2020-06-01T05:00:00Z"],
            (await LsmsAsync(["split", "list", .. where])).Lines
        );
        Assert.Equal(
            ["4645550142 ported 7735550000 5678", "3125550142 not-ported - 0101"],
            (await LsmsAsync("lookup", "--db", Db, "4645550142", Tn)).Lines
        );
        (await LsmsAsync(["split", "remove", .. where, "--old", "312555"])).Succeeded();
        Assert.Equal(["3125550142 ported 7735550000 5678"], (await LsmsAsync("lookup", "--db", Db, Tn)).Lines);
        AssertOneLine(await LsmsAsync(["split", "remove", .. where, "--old", "312555"]), 1, "no such split");
    }

    [Fact]
    public async Task Migrate_counts_in_a_dry_run_what_it_then_moves()
    {
        string[] args =
        [
            "migrate",
            "--db",
            Db,
            "--region",
            "midwest",
            _folder.Write("SIC-SMURF-LRN.5678.0042.03-06-2026000000", $"5678|0042|{LrnA}\r"),
        ];
        foreach (var (flags, spid) in new[] { (new[] { "--dry-run" }, "5678"), ([], "0042") })
        {
            Assert.Equal(
                "LRN 7735550000: 1 SVs, 0 pooled SVs, 0 blocks",
                (await LsmsAsync([.. args, .. flags])).Succeeded().Lines[0]
            );
            Assert.EndsWith(spid, (await LsmsAsync("lookup", "--db", Db, Tn)).Lines[0]);
        }
    }

    [Theory]
    [InlineData("midwest", "1 of the records are newer than the files")]
    [InlineData("canada", "holds nothing of canada")]
    public async Task Migrate_warns_of_an_old_file_and_of_an_empty_region(string region, string expected)
    {
        string file = _folder.Write("SIC-SMURF-LRN.5678.0042.03-06-2025000000", $"5678|0042|{LrnA}\r");
        Assert.Contains(expected, (await LsmsAsync("migrate", "--db", Db, "--region", region, file)).Succeeded().Error);
    }

    [Fact]
    public async Task Query_prints_csv_in_which_text_stays_text_or_json()
    {
        await using (var store = await RoutingStore.OpenAsync(Db))
        {
            await store.ApplyAsync(Modify(SvId(1), RecordField.BillingId, "=1,\"2\"", 9000));
        }

        string[] csv = (await LsmsAsync("query", "--db", Db, "--lrn", LrnA)).Succeeded().Lines;
        Assert.StartsWith("region,kind,number,id,lrn,spid,", csv[0]);
        Assert.Matches("^midwest,sv,3125550142,1,7735550000,5678,.*,\"'=1,\"\"2\"\"\",", Assert.Single(csv[1..]));
        var block = JsonSerializer.Deserialize<JsonElement>(
            Assert.Single((await LsmsAsync("query", "--db", Db, "--spid", "x204", "--json")).Lines)
        );
        Assert.Equal(("3125551", 41), (block.GetProperty("number").GetString(), block.GetProperty("id").GetInt32()));
    }

    [Fact]
    public async Task The_demo_tells_its_story_in_one_screen_and_ends_clean()
    {
        var run = (await LsmsAsync("demo")).Succeeded();
        Assert.InRange(run.Output.Split('\n').Length, 10, 24);
        Assert.Contains("Loaded 100,000 SVs", run.Output);
        Assert.EndsWith("found 0 discrepancies.", run.Lines[^1]);
    }

    private static void AssertOneLine(CliRun run, int status, string expected)
    {
        Assert.Equal((status, ""), (run.Status, run.Output));
        Assert.Contains(expected, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }
}
