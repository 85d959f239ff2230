using System.Net;
using System.Text;
using Lsms.Hosting.Lookups;
using static Lsms.Tests.Lookups.Switch;

namespace Lsms.Tests.Lookups;

/// <summary>The ENUM and SIP responders on their own, without sockets.</summary>
public sealed class PacketTests : IAsyncLifetime
{
    private static readonly IPEndPoint Source = new(IPAddress.Loopback, 40_000);

    private RoutingStore Store { get; } = RoutingStore.CreateInMemory();

    public Task InitializeAsync() => Store.ApplyAsync(Put(Sv(1)));

    public async Task DisposeAsync() => await Store.DisposeAsync();

    [Theory]
    [InlineData("sip:3125550142@lsms.test:5070;user=phone", "<sip:+13125550142;npdi;rn=+17735550000@lsms.test:5070;user=phone>")]
    [InlineData("SIP:%2B13125550142;npdi;rn=+12125550000@[::1]", "<sip:+13125550142;npdi;rn=+17735550000@[::1];user=phone>")]
    [InlineData("tel:+1-312-555-0142;x=y", "<tel:+13125550142;npdi;rn=+17735550000>")]
    [InlineData(
        "sip:3125550142@lsms.test?X-Added=1%0d%0aX-Added:1",
        "<sip:+13125550142;npdi;rn=+17735550000@lsms.test;user=phone>"
    )]
    public void An_invite_is_redirected(string uri, string contact) =>
        Assert.Contains($"Contact: {contact}", AskSip(Sip(uri)).Lines);

    [Theory]
    [InlineData("OPTIONS", "sip:lsms.test", "SIP/2.0 200 OK")]
    [InlineData("ACK", "sip:lsms.test", "")]
    [InlineData("REGISTER", "sip:lsms.test", "SIP/2.0 405 Method Not Allowed")]
    [InlineData("INVITE", "mailto:a@lsms.test", "SIP/2.0 416 Unsupported URI Scheme")]
    [InlineData("INVITE", "sip:3125550142@lsms.test>,<sip:other.test", "SIP/2.0 400 Bad Request")]
    [InlineData("INVITE", "sip:alice@lsms.test", "SIP/2.0 484 Address Incomplete")]
    public void Other_requests_get_their_status(string method, string uri, string status) =>
        Assert.Equal(status, AskSip(Sip(uri, method)).Lines[0]);

    [Fact]
    public void Compact_and_folded_headers_and_several_vias_come_back_in_order()
    {
        var (lines, port) = AskSip(
            $"INVITE tel:{Tn} SIP/2.0\r\nv: SIP/2.0/UDP a.test:5070;branch=1, SIP/2.0/UDP b.test;rport\r\nv: SIP/2.0/TCP c.test\r\nf: <sip:a@a.test>\r\n ;tag=1\r\nt: <tel:1>;tag=2\r\ni: c1\r\nCSeq: 7 INVITE\r\nl: 0\r\n\r\n"
        );
        Assert.Equal(
            [
                "Via: SIP/2.0/UDP a.test:5070;branch=1;received=127.0.0.1, SIP/2.0/UDP b.test;rport",
                "Via: SIP/2.0/TCP c.test",
                "From: <sip:a@a.test> ;tag=1",
                "To: <tel:1>;tag=2",
                "Call-ID: c1",
                "CSeq: 7 INVITE",
            ],
            lines[1..7]
        );
        Assert.Equal(5070, port);
    }

    [Fact]
    public void Rport_sends_the_answer_to_the_source_port()
    {
        var (lines, port) = AskSip(Sip($"tel:{Tn}"));
        Assert.Equal(
            ("Via: SIP/2.0/UDP 127.0.0.1:5999;rport=40000;branch=z9hG4bK1;received=127.0.0.1", 40_000),
            (lines[1], port)
        );
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r")]
    [InlineData("\0")]
    public void A_value_that_could_start_a_header_drops_the_request(string control) =>
        Assert.Equal(
            [""],
            AskSip(Sip($"tel:{Tn}", more: $"Via: SIP/2.0/UDP a.test{control}Contact: <sip:other.test>\r\n")).Lines
        );

    [Fact]
    public void Damaged_sip_requests_never_throw_or_add_a_header()
    {
        string[] known = ["Via", "From", "To", "Call-ID", "CSeq", "Contact", "Allow", "Content-Length"];
        int answered = 0;
        foreach (byte[] packet in Damage(Encoding.ASCII.GetBytes(Sip($"sip:{Tn}@lsms.test")), 5000))
        {
            Assert.InRange(new SipResponder(Store, new()).Measure(packet), -1, packet.Length);
            if (AskSip(Encoding.Latin1.GetString(packet)).Lines is [_, .. var headers, "", ""])
            {
                answered++;
                Assert.All(headers, line =>
                    Assert.True(known.Contains(line.Split(':')[0]) && line.AsSpan().IndexOfAny('\r', '\n') < 0, line)
                );
            }
        }

        Assert.InRange(answered, 100, 4900);
    }

    [Fact]
    public void Damaged_dns_queries_never_throw_and_answers_are_never_answered()
    {
        var (responder, answer, port, codes) = (new EnumResponder(Store, new()), new byte[3000], 0, new HashSet<int>());
        byte[] query = [.. Query(NameOf(Tn)), 0, 0, 41, 4, 0, 0, 0, 0, 0, 0, 0];
        query[11] = 1;
        foreach (byte[] packet in Damage(query, 50_000))
        {
            Assert.InRange(responder.Measure(packet), -1, packet.Length);
            if (responder.Answer(packet, answer, Source, isStream: false, ref port) is > 0 and var length)
            {
                codes.Add(answer[3]);
                Assert.InRange(length, 12, 512);
                Assert.Equal((packet[0], packet[1]), (answer[0], answer[1]));
                Assert.Equal(0, responder.Answer(answer.AsSpan(0, length), answer, Source, isStream: false, ref port));
            }
        }

        Assert.Equal([0, 1, 3, 4, 5], codes.Order());
    }

    private static IEnumerable<byte[]> Damage(byte[] packet, int count)
    {
        var random = new Random(1);
        for (int i = 0; i < count; i++)
        {
            List<byte> bytes = [.. packet];
            for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
            {
                var (at, value) = (
                    random.Next(bytes.Count),
                    random.Next(2) == 0 ? (byte)random.Next(256) : packet[random.Next(packet.Length)]
                );
                bytes.RemoveRange(at, random.Next(8) == 0 ? bytes.Count - at : random.Next(2));
                bytes.InsertRange(at, Enumerable.Repeat(value, random.Next(16) == 0 ? random.Next(300) : random.Next(2)));
            }

            yield return [.. bytes];
        }
    }

    private (string[] Lines, int Port) AskSip(string request)
    {
        var (answer, port) = (new byte[4096], Source.Port);
        int length = new SipResponder(Store, new()).Answer(
            Encoding.Latin1.GetBytes(request),
            answer,
            Source,
            isStream: false,
            ref port
        );
        return (Encoding.Latin1.GetString(answer, 0, length).Split("\r\n"), port);
    }
}
