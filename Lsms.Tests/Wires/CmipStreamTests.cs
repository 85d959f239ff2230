using System.Net.Sockets;
using System.Threading.Channels;
using Lsms.Client.Cmip;
using Microsoft.Extensions.Time.Testing;

namespace Lsms.Tests.Wires;

public sealed class CmipStreamTests
{
    private static readonly SubscriptionVersion Record = Conformance.Plan.WithAllAttributes(Sv(1));

    private readonly FakeTimeProvider _clock = new(Start);
    private readonly CmipIdentity _lsms;
    private readonly CmipIdentity _npac;

    public CmipStreamTests() =>
        (_lsms, _npac) = (CmipEnds.LsmsIdentity(TestKeys.Shared, _clock), CmipEnds.NpacIdentity(TestKeys.Shared, _clock));

    [Fact]
    public async Task The_stream_split_at_every_byte_decodes_alike()
    {
        for (int at = 0, length = 1; at < length; at++)
        {
            var (end, bytes) = await ConverseAsync();
            length = bytes.Length;
            AssertWhole(await end.ReceiveAllAsync(bytes[..at], bytes[at..]));
        }
    }

    [Fact]
    public async Task Indefinite_lengths_are_read()
    {
        var (end, bytes) = await ConverseAsync();
        using var stream = new ScriptedStream();
        await using var connection = new OsiConnection(stream, _clock);
        stream.Feed(bytes);
        stream.End();
        while (await connection.ReceiveAsync(isBound: true, isDue: false, default) is var (primitive, values))
        {
            await connection.SendAsync(primitive, values.Select(Indefinite), default);
        }

        byte[] rewritten = stream.TakeWritten();
        Assert.True(rewritten.Length > bytes.Length);
        AssertWhole(await end.ReceiveAllAsync(rewritten));

        static byte[] Indefinite(BerValue value)
        {
            byte[] tag = new byte[value.Tag.CalculateEncodedSize()];
            value.Tag.Encode(tag);
            return value.Tag.IsConstructed ? [.. tag, 0x80, .. value.Items.SelectMany(Indefinite), 0, 0] : value.Encoded;
        }
    }

    [Fact]
    public async Task A_mutated_stream_costs_at_most_the_association()
    {
        var (random, aborted) = (new Random(8), 0);
        for (int run = 0; run < 1500; run++)
        {
            var (end, bytes) =
                run % 3 > 0 ? await ConverseAsync() : (new(_npac), await new CmipPair.End(_lsms).WriteAsync(CmipPair.Bind));
            try
            {
                aborted += (await end.ReceiveAllAsync(Mutation.Of(bytes, random))).Count(message => message is Abort);
            }
            catch (EndOfStreamException)
            {
                // It was cut within a packet.
            }
        }

        Assert.InRange(aborted, 300, 1400);
    }

    [Fact]
    public async Task Frames_and_data_past_the_limits_abort_the_association()
    {
        byte[] segment = [3, 0, 8, 4, 2, 0xF0, 0, .. new byte[2045]];
        byte[] endless = [.. Enumerable.Repeat(segment, 9).SelectMany(packet => packet)];
        foreach (byte[] bytes in new[] { [3, 0, 0xFF, 0xFF], endless })
        {
            Assert.Contains("at most", Assert.IsType<Abort>(await new CmipPair.End(_npac).ReceiveAsync(bytes)).Reason.Text);
        }

        byte[] nested = Enumerable.Range(0, 40).Aggregate(Ber.Null, (inner, _) => Ber.Sequence(inner));
        Assert.Throws<System.Formats.Asn1.AsnContentException>(() =>
            Enumerable.Range(0, 40).Aggregate(BerValue.Read(nested), (value, _) => value[0])
        );
    }

    [Fact]
    public async Task A_peer_that_stalls_within_a_packet_loses_its_association()
    {
        var (end, bytes) = await ConverseAsync();
        var receiving = end.ReceiveAsync(bytes[..10]);
        _clock.Advance(TpktStream.StallTimeout);
        Assert.Contains("stalled", (await Assert.ThrowsAsync<IOException>(() => receiving)).Message);
    }

    [Fact]
    public async Task Garbage_on_one_connection_leaves_the_listener_serving()
    {
        var refusals = Channel.CreateUnbounded<string>();
        var npac = new NpacCore(new() { TimeProvider = _clock });
        npac.AddLsms("1234");
        await using var ends = new CmipEnds(
            TestKeys.Shared,
            _clock,
            channel => npac.ServeAsync(channel),
            reason => refusals.Writer.TryWrite(reason)
        );
        using var stranger = new TcpClient();
        await stranger.ConnectAsync(ends.Address);
        await stranger.GetStream().WriteAsync("GET / HTTP/1.1\r\n\r\n"u8.ToArray());
        Assert.Contains("RFC 1006", await refusals.Reader.ReadAsync());

        await using var channel = await ends.Lsms.ConnectAsync(NpacHost.Primary, default);
        await channel.SendAsync(CmipPair.Bind, default);
        Assert.Null(Assert.IsType<Reply>(await channel.ReceiveAsync(default)).Error);
    }

    private static void AssertWhole(List<Message> messages)
    {
        Assert.Equal([Put(Record), Delete(SvId(1), 1)], messages.OfType<Download>().SelectMany(download => download.Changes));
        Assert.Equal(Record, Assert.Single(messages.OfType<QueryReply>().SelectMany(reply => reply.Results)).Record);
    }

    /// <summary>A bound LSMS, and the bytes of two downloads and a linked reply that are on their way to it.</summary>
    private async Task<(CmipPair.End End, byte[] Bytes)> ConverseAsync()
    {
        var pair = await new CmipPair(_lsms, _npac).BindAsync();
        await pair.Npac.ReceiveAsync(await pair.Lsms.WriteAsync(new QueryRequest(new(Tns(Tn))) { InvokeId = 2 }));
        return (
            pair.Lsms,
            await pair.Npac.WriteAsync(
                new Download([Put(Record)]) { InvokeId = 7, SentAt = Start },
                new QueryReply([new(Record, RecordStatus.Active, Start)]) { InvokeId = 2, SentAt = Start },
                new Download([Delete(SvId(1), 1)]) { InvokeId = 8, SentAt = At(1) }
            )
        );
    }
}
