using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Lsms.Benchmarks.Lookups;

/// <summary>Checks single ENUM answers, which dnsperf does not read.</summary>
internal static class EnumClient
{
    public static string NameOf(long tn) => $"{string.Join('.', $"1{tn}".Reverse())}.e164.arpa";

    public static string RuleOf(long tn, long lrn) => $"!^.*$!tel:+1{tn};npdi;rn=+1{lrn}!";

    public static async Task<bool> GivesAsync(IPEndPoint server, long tn, long lrn)
    {
        var name = NameOf(tn).Split('.').SelectMany(label => Encoding.ASCII.GetBytes(label).Prepend((byte)label.Length));
        byte[] query = [0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, .. name, 0, 0, 35, 0, 1];
        using var udp = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        udp.Connect(server);
        await udp.SendAsync(query);
        var answer = await udp.ReceiveAsync().WaitAsync(TimeSpan.FromSeconds(5));
        return Encoding.Latin1.GetString(answer.Buffer).Contains(RuleOf(tn, lrn), StringComparison.Ordinal);
    }
}
