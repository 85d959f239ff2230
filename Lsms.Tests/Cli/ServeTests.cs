using System.Text.Json.Nodes;
using Lsms.Tests.Wires;

namespace Lsms.Tests.Cli;

public sealed class ServeTests
{
    [Theory]
    [InlineData("xml")]
    [InlineData("cmip")]
    public async Task An_operator_can_work_on_the_store_of_a_running_server(string npacInterface)
    {
        using var both = await Deployment.StartAsync(npacInterface);
        await both.NpacAsync(
            "port",
            new
            {
                tns = Tn,
                to = "5678",
                lrn = LrnA,
            }
        );
        await both.DeliveredAsync();
        Assert.Equal(
            [$"{Tn} ported {LrnA} 5678"],
            (await CliRun.WithInputAsync(Tn, "lookup", "--db", both.Store, "-")).Succeeded().Lines
        );
        Assert.Contains(
            "lsms_downloads",
            await both.Http.GetStringAsync(new Uri($"http://127.0.0.1:{both.FirstPort + 4}/metrics"))
        );
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(both["store/control"]) == (UnixFileMode)0b111_000_000);
        Assert.Equal(1, (await both.LsmsAsync("serve", "--http", "127.0.0.1:0")).Status);

        Assert.Contains(
            "ordinary file",
            (await both.LsmsAsync("load", "--region", "midwest", "--kind", "sv", "/dev/stdin")).Error
        );

        await MissAsync("3125550143");
        await both.NpacAsync("downloads", new { on = true });
        (await both.LsmsAsync("repair", "--region", "midwest", "--tns", "3125550100-3125550199")).Succeeded();
        await AssertPortedAsync("3125550143");
        Assert.Empty((await both.LsmsAsync("repair", "--region", "midwest", "--spid", "5678")).Error);
        Assert.Contains("no provider Z999", (await both.LsmsAsync("repair", "--region", "midwest", "--spid", "Z999")).Error);

        await MissAsync("3125550144");
        await both.NpacAsync("downloads", new { on = true });
        var files = (await both.NpacAsync("bdd"))["files"]!.AsArray().Select(file => (string)file!);
        (await both.LsmsAsync("load", ["--region", "midwest", .. files])).Succeeded();
        await AssertPortedAsync("3125550144");

        (await both.LsmsAsync("backup", "--out", both["copy"])).Succeeded();
        Assert.Contains("ported", (await CliRun.LsmsAsync("lookup", "--db", both["copy"], "3125550144")).Output.Split(' '));

        async Task MissAsync(string tn)
        {
            await both.NpacAsync("downloads", new { on = false });
            await both.NpacAsync(
                "port",
                new
                {
                    tns = tn,
                    to = "5678",
                    lrn = LrnA,
                }
            );
            Assert.Contains("not-ported", (await both.LsmsAsync("lookup", tn)).Output);
        }

        async Task AssertPortedAsync(string tn) =>
            Assert.Equal([$"{tn} ported {LrnA} 5678"], (await both.LsmsAsync("lookup", tn)).Lines);
    }

    [Fact]
    public async Task An_operator_can_start_suspend_mode_recovery()
    {
        using var both = await Deployment.StartAsync("xml");
        await both.NpacAsync("downloads", new { on = false });
        await both.NpacAsync(
            "port",
            new
            {
                tns = Tn,
                to = "5678",
                lrn = LrnA,
            }
        );
        await both.NpacAsync("downloads", new { on = true });
        await both.NpacAsync("suspend");
        (await both.LsmsAsync("recover", "--region", "midwest", "--suspended")).Succeeded();
        Assert.False((bool)(await both.NpacAsync("status"))["lsms"]![0]!["suspended"]!);
        Assert.Equal(0, (int)(await both.NpacAsync("audit"))["discrepancies"]!);
    }

    [SkippableFact]
    [Trait("Interop", "curl")]
    public async Task Curl_can_post_a_download_but_not_with_a_wrong_key_or_certificate()
    {
        var curl = Tool.Require("curl");
        using var both = await Deployment.StartAsync("xml");
        string key = (string)
            JsonNode.Parse(await File.ReadAllTextAsync(both["lsms.json"]))!["Lsms"]!["Regions"]![0]!["Xml"]!["Key"]!;

        Assert.Contains("access_denied", (await PostAsync("wrong", "npac", "3125550143")).Output);
        Assert.NotEqual(0, (await PostAsync(key, "lsms", "3125550143")).Exit);
        Assert.Contains(">success<", (await PostAsync(key, "npac", Tn)).Output);
        await both.UntilAsync(async () => (await both.LsmsAsync("lookup", Tn)).Output.Contains(LrnA));
        Assert.DoesNotContain(LrnA, (await both.LsmsAsync("lookup", "3125550143")).Output);

        async Task<(int Exit, string Output, string Error)> PostAsync(string spKey, string certificate, string tn)
        {
            var now = TimeProvider.System.GetUtcNow();
            await File.WriteAllTextAsync(both["batch.xml"], XmlText.Batch(now, spKey, XmlText.Create(900, now, tn)));
            return await curl.TryAsync(
                "-sS",
                "--noproxy",
                "*",
                "--cacert",
                both["authority.pem"],
                "--cert",
                both[$"{certificate}.pem"],
                "--key",
                both[$"{certificate}.key"],
                "-H",
                "Content-Type: application/xml",
                "--data-binary",
                $"@{both["batch.xml"]}",
                $"https://127.0.0.1:{both.FirstPort + 3}/"
            );
        }
    }

    [Theory]
    [InlineData("serve", "{", "bad.json")]
    [InlineData("serve", """{ "Lsmz": { "Store": "s" } }""", "'Lsmz' is not one of")]
    [InlineData("serve", """{ "Lsms": { "Store": "s", "Stoer": "t" } }""", "unknown setting: 'Stoer'")]
    [InlineData("serve", """{ "Lsms": { "Store": "s", "CreateIfMissing": false } }""", "no store")]
    [InlineData(
        "serve",
        """{ "Lsms": { "Store": "s", "Regions": [{ "Region": "midwest", "Spid": "1234", "Xlm": { "Key": "k" } }] } }""",
        "unknown setting: 'Xlm'"
    )]
    [InlineData("serve", """{ "Lsms": { "Store": "s", "Regions": [{ "Region": "mars", "Spid": "1234" }] } }""", "mars")]
    [InlineData("npac", """{ "Npac": { "Control": "192.0.2.1:7400" } }""", "loopback")]
    public async Task A_bad_configuration_is_refused_in_one_line(string command, string json, string reason)
    {
        using var folder = new TempFolder();
        var run = await CliRun.LsmsAsync(command, "--config", folder.Write("bad.json", json));
        Assert.Equal(1, run.Status);
        Assert.Contains(reason, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.False(Directory.Exists(folder["s"]));
    }
}
