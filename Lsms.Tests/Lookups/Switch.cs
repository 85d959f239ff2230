using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Lsms.Tests.Hosting;

namespace Lsms.Tests.Lookups;

/// <summary>Asks the lookup servers as a switch does.</summary>
internal static partial class Switch
{
    public const string Pooled = "3125557001",
        NotPorted = "3125559999",
        OnPseudoLrn = "3125550150",
        NotCovered = "2125550100";

    /// <summary>A host with all three servers, and a number of each kind.</summary>
    public static async Task<TestHost> StartServersAsync(params string[] settings)
    {
        var host = await TestHost.StartAsync([.. TestHost.Midwest, .. TestHost.Servers, .. settings]);
        host.Npac.Network.AddProvider("5678", "<b>Bold</b> & Sons");
        host.Npac.Port(Tn, "5678", LrnA);
        host.Npac.Port(OnPseudoLrn, "0101", "0000000000");
        host.Npac.Pool("3125557", "X204", LrnB);
        await host.AcknowledgedAsync();
        return host;
    }

    public static HttpClient Http(this TestHost host) => new() { BaseAddress = new($"http://{host.AddressOf("HTTP")}") };

    public static string NameOf(string tn, string suffix = "e164.arpa") => $"{string.Join('.', $"1{tn}".Reverse())}.{suffix}";

    public static byte[] Query(string name) =>
        [
            0x12,
            0x34,
            0,
            0,
            0,
            1,
            0,
            0,
            0,
            0,
            0,
            0,
            .. name.Split('.').SelectMany(label => Encoding.ASCII.GetBytes(label).Prepend((byte)label.Length)),
            0,
            0,
            35,
            0,
            1,
        ];

    public static string Sip(string uri, string method = "INVITE", string more = "") =>
        $"{method} {uri} SIP/2.0\r\nVia: SIP/2.0/UDP 127.0.0.1:5999;rport;branch=z9hG4bK1\r\nFrom: <sip:a@switch.test>;tag=1\r\nTo: <sip:b@lsms.test>\r\nCall-ID: c1\r\nCSeq: 1 {method}\r\n{more}Content-Length: 0\r\n\r\n";

    public static UdpClient Udp(IPEndPoint server, string from = "127.0.0.1")
    {
        var udp = new UdpClient(new IPEndPoint(IPAddress.Parse(from), 0));
        udp.Connect(server);
        return udp;
    }

    public static async Task<byte[]> AskAsync(IPEndPoint server, byte[] request)
    {
        using var udp = Udp(server);
        await udp.SendAsync(request);
        return (await udp.ReceiveAsync().WaitAsync(TimeSpan.FromMinutes(1))).Buffer;
    }

    /// <summary>The <c>tel</c> URI without its scheme, or the error code.</summary>
    public static async Task<string> EnumAsync(this TestHost host, string tn, string suffix = "e164.arpa")
    {
        byte[] answer = await AskAsync(host.AddressOf("ENUM"), Query(NameOf(tn, suffix)));
        return answer[3] != 0 ? $"error {answer[3]}" : Route().Match(Encoding.Latin1.GetString(answer)).Value;
    }

    /// <summary>The user part of the Contact, or the error code.</summary>
    public static async Task<string> SipAsync(this TestHost host, string tn)
    {
        string answer = Encoding.Latin1.GetString(
            await AskAsync(host.AddressOf("SIP"), Encoding.Latin1.GetBytes(Sip($"sip:{tn}@lsms.test")))
        );
        return answer[8..11] != "302" ? $"error {answer[8..11]}" : Route().Match(answer).Value;
    }

    /// <summary>The bare LRN, or the error code.</summary>
    public static async Task<string> TextAsync(this TestHost host, string tn)
    {
        using var http = host.Http();
        using var answer = await http.GetAsync($"v1/routes/{tn}?format=text");
        return answer.IsSuccessStatusCode
            ? (await answer.Content.ReadAsStringAsync()).TrimEnd('\n')
            : $"error {(int)answer.StatusCode}";
    }

    [GeneratedRegex("[+0-9]+;npdi[^!@]*")]
    private static partial Regex Route();
}
