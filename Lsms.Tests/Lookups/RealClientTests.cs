using static Lsms.Tests.Lookups.Switch;

namespace Lsms.Tests.Lookups;

public sealed class RealClientTests
{
    private const string Scenario = """
        <?xml version="1.0" encoding="ISO-8859-1" ?>
        <scenario name="dip">
          <send><![CDATA[
            INVITE sip:[service]@[remote_ip]:[remote_port] SIP/2.0
            Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
            From: <sip:switch@[local_ip]>;tag=[call_number]
            To: <sip:[service]@[remote_ip]>
            Call-ID: [call_id]
            CSeq: 1 INVITE
            Content-Length: 0

          ]]></send>
          <recv response="302">
            <action><ereg regexp="sip:.13125550142;npdi;rn=.17735550000@127" search_in="hdr" header="Contact:" check_it="true" assign_to="contact"/></action>
          </recv>
          <send><![CDATA[
            ACK sip:[service]@[remote_ip]:[remote_port] SIP/2.0
            [last_Via:]
            [last_From:]
            [last_To:]
            Call-ID: [call_id]
            CSeq: 1 ACK
            Content-Length: 0

          ]]></send>
          <Reference variables="contact"/>
        </scenario>
        """;

    [SkippableFact]
    [Trait("Interop", "dig")]
    public async Task Dig_reads_the_answers_over_udp_and_tcp()
    {
        var dig = Tool.Require("dig");
        await using var host = await StartServersAsync();
        foreach (string transport in new[] { "+notcp", "+tcp" })
        {
            foreach (
                var (name, type, expected) in new[]
                {
                    (NameOf(Tn), "NAPTR", "100 10 \"u\" \"E2U+pstn:tel\" \"!^.*$!tel:+13125550142;npdi;rn=+17735550000!\" ."),
                    (NameOf(NotPorted), "NAPTR", "\"!^.*$!tel:+13125559999;npdi!\""),
                    (NameOf(NotCovered), "NAPTR", "status: NXDOMAIN"),
                    (NameOf(Tn), "A", "ANSWER: 0, AUTHORITY: 1"),
                    ("2.1.3.1.e164.arpa", "NS", "status: NOERROR"),
                    ("e164.arpa", "SOA", "ANSWER: 1, AUTHORITY: 0"),
                    ("other.test", "A", "status: REFUSED"),
                }
            )
            {
                string output = await dig.RunAsync(
                    "-r",
                    "@127.0.0.1",
                    "-p",
                    $"{host.AddressOf("ENUM").Port}",
                    transport,
                    "+norecurse",
                    "+timeout=30",
                    "-q",
                    name,
                    "-t",
                    type
                );
                Assert.Contains(expected, output, StringComparison.Ordinal);
                Assert.DoesNotContain("warning", output, StringComparison.OrdinalIgnoreCase);
            }
        }
    }

    [SkippableFact]
    [Trait("Interop", "sipp")]
    public async Task Sipp_is_redirected_over_udp_and_tcp()
    {
        var sipp = Tool.Require("sipp");
        await using var host = await StartServersAsync();
        using var folder = new TempFolder();
        Assert.Equal((0, 0, 1), (await CallAsync("u1", Tn), await CallAsync("t1", Tn), await CallAsync("u1", NotPorted)));

        async Task<int> CallAsync(string transport, string tn) =>
            (
                await sipp.TryAsync(
                    $"{host.AddressOf("SIP")}",
                    "-sf",
                    folder.Write("dip.xml", Scenario),
                    "-s",
                    tn,
                    "-t",
                    transport,
                    "-m",
                    "3",
                    "-r",
                    "100",
                    "-i",
                    "127.0.0.1",
                    "-bind_local",
                    "-ci",
                    "127.0.0.1",
                    "-mi",
                    "127.0.0.1",
                    "-nostdin",
                    "-timeout",
                    "30",
                    "-timeout_error"
                )
            ).Exit;
    }

    [SkippableFact]
    [Trait("Interop", "curl")]
    public async Task Curl_gets_json_text_and_batches()
    {
        var curl = Tool.Require("curl");
        await using var host = await StartServersAsync("Lookups:ApiKey=sesame");
        Assert.Contains("\"lrn\":\"7735550000\"", await CurlAsync($"/{Tn}"), StringComparison.Ordinal);
        Assert.Equal("7735550000\n200", await CurlAsync($"/{Tn}", "-H", "Accept: text/plain"));
        Assert.Contains("\"result\":\"pooled\"", await CurlAsync("", "-d", $"[\"{Pooled}\"]"), StringComparison.Ordinal);
        Assert.EndsWith("\"result\":\"not-covered\"}404", await CurlAsync($"/{NotCovered}"), StringComparison.Ordinal);

        Task<string> CurlAsync(string path, params string[] more) =>
            curl.RunAsync([
                "-q",
                "-sS",
                "--noproxy",
                "*",
                "-w",
                "%{http_code}",
                "-H",
                "X-Api-Key: sesame",
                .. more,
                $"http://{host.AddressOf("HTTP")}/v1/routes{path}",
            ]);
    }

    /// <summary>Set <c>LSMS_SCREENSHOT</c> to a file name to keep a picture of the page.</summary>
    [SkippableFact]
    [Trait("Interop", "chromium")]
    public async Task Chromium_shows_the_state_and_a_name_that_holds_markup_as_text()
    {
        var chromium = Tool.Require("chromium");
        await using var host = await StartServersAsync();
        await host.Store.Feed.SubscribeAsync("switch-1");
        using var folder = new TempFolder();
        string page = await chromium.RunAsync([
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            $"--user-data-dir={folder["profile"]}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--virtual-time-budget=1000",
            "--window-size=1200,800",
            "--dump-dom",
            $"--screenshot={Environment.GetEnvironmentVariable("LSMS_SCREENSHOT") ?? folder["page.png"]}",
            $"http://{host.AddressOf("HTTP")}/#{Tn}",
        ]);
        Assert.All(
            [">midwest<", ">current<", ">switch-1<", "Ported: SV", LrnA, "5678, &lt;b&gt;Bold&lt;/b&gt; &amp; Sons"],
            text => Assert.Contains(text, page, StringComparison.Ordinal)
        );
    }
}
