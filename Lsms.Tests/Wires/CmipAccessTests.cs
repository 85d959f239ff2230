using Microsoft.Extensions.Time.Testing;

namespace Lsms.Tests.Wires;

public sealed class CmipAccessTests : IDisposable
{
    private static readonly Download Create = new([Put(Sv(1))]) { InvokeId = 7, SentAt = Start };

    private readonly TestKeys _keys = new();
    private readonly FakeTimeProvider _clock = new(Start);

    public void Dispose() => _keys.Dispose();

    [Fact]
    public async Task A_bind_signed_with_another_key_is_aborted_and_the_lsms_is_told_why()
    {
        using var strangers = new TestKeys();
        var pair = new CmipPair(CmipEnds.LsmsIdentity(strangers, _clock), CmipEnds.NpacIdentity(_keys, _clock));
        AssertAborted("signature", await pair.Npac.ReceiveAsync(await pair.Lsms.WriteAsync(CmipPair.Bind)));
        var refusal = Assert.IsType<Reply>(await pair.Lsms.ReceiveAsync(await pair.Npac.WriteAsync()));
        Assert.Equal(NpacErrorCode.AccessDenied, refusal.Error?.Code);
    }

    [Fact]
    public async Task A_replayed_bind_is_aborted()
    {
        var (lsms, npac) = (CmipEnds.LsmsIdentity(_keys, _clock), CmipEnds.NpacIdentity(_keys, _clock));
        byte[] bind = await new CmipPair.End(lsms).WriteAsync(CmipPair.Bind);
        Assert.IsType<BindRequest>(await new CmipPair.End(npac).ReceiveAsync(bind));
        AssertAborted("replay", await new CmipPair.End(npac).ReceiveAsync(bind));
    }

    [Fact]
    public async Task A_request_replayed_on_its_own_or_another_association_is_aborted()
    {
        var (pair, other) = (await BindAsync(), await BindAsync());
        byte[] request = await pair.Npac.WriteAsync(Create);
        Assert.IsType<Download>(await pair.Lsms.ReceiveAsync(request));
        AssertAborted("replay", await pair.Lsms.ReceiveAsync(request));
        AssertAborted("replay", await other.Lsms.ReceiveAsync(request));
    }

    [Fact]
    public async Task A_request_that_left_over_five_minutes_ago_is_aborted()
    {
        var pair = await BindAsync();
        var (first, second) = (await pair.Npac.WriteAsync(Create), await pair.Npac.WriteAsync(Create with { InvokeId = 8 }));
        _clock.Advance(TimeSpan.FromMinutes(5));
        Assert.IsType<Download>(await pair.Lsms.ReceiveAsync(first));
        _clock.Advance(TimeSpan.FromSeconds(1));
        AssertAborted("departure time", await pair.Lsms.ReceiveAsync(second));
    }

    [Fact]
    public async Task Keys_can_be_added_and_withdrawn_within_an_association()
    {
        var pair = await BindAsync();
        _keys.Maker.WriteKeyList("npac", number: 2, bits: 1024);
        File.Delete(_keys["npac-public/1-1.pem"]);
        Assert.IsType<Download>(await pair.Lsms.ReceiveAsync(await pair.Npac.WriteAsync(Create)));
        File.Delete(_keys["npac-public/1-2.pem"]);
        AssertAborted("key 2 of list 1", await pair.Lsms.ReceiveAsync(await pair.Npac.WriteAsync(Create with { InvokeId = 8 })));
    }

    private static void AssertAborted(string reason, Message? message)
    {
        var error = Assert.IsType<Abort>(message).Reason;
        Assert.Equal(NpacErrorCode.AccessDenied, error.Code);
        Assert.Contains(reason, error.Text);
    }

    private Task<CmipPair> BindAsync() =>
        new CmipPair(CmipEnds.LsmsIdentity(_keys, _clock), CmipEnds.NpacIdentity(_keys, _clock)).BindAsync();
}
