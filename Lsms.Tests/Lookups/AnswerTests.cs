using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using Lsms.Hosting.Lookups;
using Lsms.Tests.Hosting;
using Microsoft.AspNetCore.Http;
using static Lsms.Tests.Lookups.Switch;

namespace Lsms.Tests.Lookups;

public sealed class AnswerTests
{
    [Fact]
    public async Task Each_kind_of_number_gets_its_answer_in_each_protocol()
    {
        await using var host = await StartServersAsync();
        await AssertRouteAsync(host, Tn, LrnA);
        await AssertRouteAsync(host, Pooled, LrnB);
        await AssertRouteAsync(host, NotPorted, "");
        Assert.Equal("ported - 0101", host.Store.RouteOf(OnPseudoLrn));
        await AssertRouteAsync(host, OnPseudoLrn, "");
        Assert.Equal(("error 3", "error 404", "error 404"), await AskAllAsync(host, NotCovered));
        Assert.Equal(("error 3", "error 484", "error 400"), await AskAllAsync(host, "3120550142"));
    }

    [Fact]
    public async Task A_port_acknowledged_to_the_npac_is_seen_by_the_very_next_query()
    {
        await using var host = await StartServersAsync();
        for (int i = 0; i < 12; i++)
        {
            host.Npac.Port(Tn, $"200{i % 2}", $"773556000{i % 2}");
            await host.AcknowledgedAsync();
            await AssertRouteAsync(host, Tn, $"773556000{i % 2}");
        }
    }

    [Theory]
    [InlineData("TenDigits", "")]
    [InlineData("ElevenDigits", "1")]
    public async Task The_forms_and_the_suffix_are_settings(string form, string prefix)
    {
        await using var host = await StartServersAsync(
            $"Lookups:NumberForm={form}",
            "Lookups:NotPortedForm=OwnNumber",
            "Lookups:EnumSuffix=lnp.test."
        );
        foreach (var (tn, rn) in new[] { (Tn, LrnA), (NotPorted, NotPorted), (OnPseudoLrn, OnPseudoLrn) })
        {
            string expected = $"{prefix}{tn};npdi;rn={prefix}{rn}";
            Assert.Equal(
                (expected, expected, rn),
                (await host.EnumAsync(tn, "LNP.test"), await host.SipAsync(tn), await host.TextAsync(tn))
            );
        }

        Assert.Equal("error 5", await host.EnumAsync(Tn));
    }

    [Fact]
    public async Task Http_gives_routes_batches_status_and_its_own_description()
    {
        await using var host = await StartServersAsync();
        using var http = host.Http();
        Assert.Equal(
            $$"""{"tn":"3125550142","result":"ported","lrn":"7735550000","spid":"5678","region":"midwest","id":{{host.Store.Lookup(PhoneNumber.Parse(Tn)).RecordId}},"deleted":null}""",
            await http.GetStringAsync("v1/routes/+1%20(312)%20555-0142")
        );
        Assert.DoesNotContain("0000000000", await http.GetStringAsync($"v1/routes/{OnPseudoLrn}"), StringComparison.Ordinal);

        using var batch = await http.PostAsync(
            "v1/routes",
            new StringContent($"""["{Tn}", {Pooled}, "{NotCovered}", "x", null]""")
        );
        Assert.Equal(
            ["ported", "pooled", "not-covered", "invalid", "invalid"],
            JsonNode.Parse(await batch.Content.ReadAsStringAsync())!.AsArray().Select(route => (string?)route!["result"])
        );

        foreach (var (tn, kind) in new[] { (Tn, "sv"), (Pooled, "block"), (NotPorted, "npa-nxx") })
        {
            Assert.Equal(kind, (string?)JsonNode.Parse(await http.GetStringAsync($"v1/records/{tn}"))!["record"]!["kind"]);
        }

        var region = JsonNode.Parse(await http.GetStringAsync("v1/status"))!["regions"]![0]!;
        Assert.Equal(("current", 2), ((string?)region["client"]!["state"], (int)region["counts"]!["sv"]!));
        Assert.NotNull(JsonNode.Parse(await http.GetStringAsync("openapi.json"))!["paths"]!["/v1/routes/{tn}"]);
    }

    [Fact]
    public async Task Http_errors_are_problem_details()
    {
        await using var host = await TestHost.StartAsync(TestHost.Servers);
        using var http = host.Http();
        foreach (
            var (method, path, body, status) in new[]
            {
                ("GET", $"v1/routes/{Tn}", "", 404),
                ("GET", "v1/routes/1%0d%0aX-Added:%201", "", 400),
                ("GET", "nothing", "", 404),
                ("DELETE", $"v1/routes/{Tn}", "", 405),
                ("POST", "v1/routes", "{}", 400),
                ("POST", "v1/routes", "[1,", 400),
                ("POST", "v1/routes", "[\"\\ud800\"]", 400),
                ("POST", "v1/routes", $"[{string.Join(',', new int[10_001])}]", 413),
            }
        )
        {
            using var answer = await http.SendAsync(new(new(method), path) { Content = new StringContent(body) });
            Assert.Equal(
                (path, status, "application/problem+json"),
                (path, (int)answer.StatusCode, answer.Content.Headers.ContentType?.MediaType)
            );
            Assert.False(answer.Headers.Contains("X-Added"));
        }
    }

    [Fact]
    public async Task The_api_key_guards_all_data_but_not_the_page_or_health()
    {
        await using var host = await StartServersAsync("Lookups:ApiKey=sesame");
        using var http = host.Http();
        foreach (string path in new[] { $"v1/routes/{Tn}", $"v1/records/{Tn}", "v1/status" })
        {
            Assert.Equal(
                (401, 401, 401, 200, 200),
                (
                    await GetAsync(path),
                    await GetAsync(path, "X-Api-Key", "sesam"),
                    await GetAsync(path, "Authorization", "Basic sesame"),
                    await GetAsync(path, "X-Api-Key", "sesame"),
                    await GetAsync(path, "Authorization", "bearer sesame")
                )
            );
        }

        Assert.Equal((401, 200, 200), (await GetAsync("v1/routes"), await GetAsync(""), await GetAsync("healthz")));

        async Task<int> GetAsync(string path, string header = "X-Other", string value = "sesame")
        {
            using var answer = await http.SendAsync(new(HttpMethod.Get, path) { Headers = { { header, value } } });
            return (int)answer.StatusCode;
        }
    }

    [Theory]
    [InlineData("127.0.0.1", true, true)]
    [InlineData("::1", true, true)]
    [InlineData("192.0.2.77", false, true)]
    [InlineData("::ffff:192.0.2.77", false, true)]
    [InlineData("198.51.100.1", false, true)]
    [InlineData("198.51.100.2", false, false)]
    [InlineData("2001:db8::1", false, false)]
    public void Only_loopback_and_listed_addresses_are_allowed(string address, bool byDefault, bool withList) =>
        Assert.Equal(
            (byDefault, withList),
            (
                new AllowList([]).Allows(IPAddress.Parse(address)),
                new AllowList(["192.0.2.0/24", "198.51.100.1"]).Allows(IPAddress.Parse(address))
            )
        );

    [Fact]
    public async Task A_client_that_is_not_allowed_gets_no_data()
    {
        await using var host = await StartServersAsync();
        var context = new DefaultHttpContext { RequestServices = host.Host.Services };
        (context.Connection.RemoteIpAddress, context.Request.Method, context.Request.Path) = (
            IPAddress.Parse("192.0.2.1"),
            "GET",
            $"/v1/routes/{Tn}"
        );
        await new HttpServer(host.Host.Services, new(), new([])).AnswerAsync(context, _ => Task.CompletedTask);
        Assert.Equal(403, context.Response.StatusCode);

        var asked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var server = new SocketServer(
            new(IPAddress.Loopback, 0),
            new EnumResponder(host.Store, new()),
            _ => asked.TrySetResult() && false,
            TimeProvider.System
        );
        using var udp = Udp(server.Address);
        await using (server)
        {
            await udp.SendAsync(Query(NameOf(Tn)));
            await asked.Task;
            using var tcp = new TcpClient();
            await tcp.ConnectAsync(server.Address);
            Assert.Equal(0, await tcp.GetStream().ReadAsync(new byte[1]));
        }

        Assert.Equal(0, udp.Available);
    }

    [Fact]
    public async Task Sip_over_tcp_takes_keep_alives_bodies_and_requests_in_pieces()
    {
        await using var host = await StartServersAsync();
        using var tcp = new TcpClient { NoDelay = true };
        await tcp.ConnectAsync(host.AddressOf("SIP"));
        string withBody = Sip($"tel:+1{Tn}").Replace("Length: 0", "Length: 5", StringComparison.Ordinal) + "v=0\r\n";
        foreach (
            byte[] piece in Encoding
                .ASCII.GetBytes($"\r\n\r\n{withBody}{Sip("sip:lsms.test", "ACK")}{Sip("sip:lsms.test", "OPTIONS")}")
                .Chunk(7)
        )
        {
            await tcp.GetStream().WriteAsync(piece);
        }

        using var reader = new StreamReader(tcp.GetStream());
        tcp.Client.Shutdown(SocketShutdown.Send);
        Assert.Equal(
            ["SIP/2.0 302 Moved Temporarily", "SIP/2.0 200 OK"],
            (await reader.ReadToEndAsync()).Split("\r\n").Where(line => line.StartsWith("SIP/", StringComparison.Ordinal))
        );
    }

    private static async Task<(string, string, string)> AskAllAsync(TestHost host, string tn)
    {
        var (dns, sip, text) = (host.EnumAsync(tn), host.SipAsync(tn), host.TextAsync(tn));
        return (await dns, await sip, await text);
    }

    private static async Task AssertRouteAsync(TestHost host, string tn, string lrn)
    {
        string expected = $"+1{tn};npdi{(lrn is "" ? "" : $";rn=+1{lrn}")}";
        Assert.Equal((expected, expected, lrn), await AskAllAsync(host, tn));
    }
}
