using System.Diagnostics.CodeAnalysis;
using Lsms.Client.Cmip;

namespace Lsms.Tests.Wires;

/// <summary>Both ends of a CMIP association in memory. The test carries the bytes between them.</summary>
internal sealed class CmipPair
{
    public CmipPair(CmipIdentity lsms, CmipIdentity npac) => (Lsms, Npac) = (new(lsms), new(npac));

    public End Lsms { get; }

    public End Npac { get; }

    public static BindRequest Bind => new(Spid.Parse("1234"), Region.Midwest, RecoveryMode: true) { InvokeId = 1 };

    public async Task<CmipPair> BindAsync()
    {
        var bind = Assert.IsType<BindRequest>(await Npac.ReceiveAsync(await Lsms.WriteAsync(Bind)));
        var reply = await Lsms.ReceiveAsync(await Npac.WriteAsync(new Reply { InvokeId = bind.InvokeId, SentAt = Start }));
        Assert.Null(Assert.IsType<Reply>(reply).Error);
        return this;
    }

    [SuppressMessage("Design", "CA1001", Justification = "It holds only memory.")]
    public sealed class End
    {
        private readonly ScriptedStream _stream = new();
        private readonly CmipChannel _channel;

        public End(CmipIdentity identity) => _channel = new(new(_stream, identity.Clock), identity);

        public async Task<byte[]> WriteAsync(params Message[] messages)
        {
            foreach (var message in messages)
            {
                await _channel.SendAsync(message, default);
            }

            return _stream.TakeWritten();
        }

        public Task<Message?> ReceiveAsync(byte[] bytes)
        {
            _stream.Feed(bytes);
            return _channel.ReceiveAsync(default).AsTask();
        }

        /// <summary>Reads the pieces, each in a read of its own, and then the end of the stream.</summary>
        public async Task<List<Message>> ReceiveAllAsync(params byte[][] pieces)
        {
            Array.ForEach(pieces, _stream.Feed);
            _stream.End();
            var messages = new List<Message>();
            while (await _channel.ReceiveAsync(default) is { } message)
            {
                messages.Add(message);
            }

            return messages;
        }
    }
}
