using System.Net;
using System.Threading.Channels;

namespace Lsms.Tests.Wires;

/// <summary>
/// Puts a real transport between a test region's client and its NPAC core. Each message is sent at one end, and only what
/// comes out at the other is passed on. The test waits meanwhile, so the fake clock and the order of events stay exact.
/// </summary>
internal sealed class RelayTransport : INpacTransport, IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Channel<(IMessageChannel Channel, TaskCompletionSource Done)> _accepted = Channel.CreateUnbounded<(
        IMessageChannel,
        TaskCompletionSource
    )>();
    private readonly INpacTransport _core;
    private readonly TimeProvider _clock;
    private readonly IWireEnds _ends;
    private Exception? _fault;

    public RelayTransport(INpacTransport core, TimeProvider clock, Func<IPEndPoint, IPEndPoint>? via = null)
    {
        (_core, _clock) = (core, clock = new RealTimers(clock));
        _ends =
            NpacInterface == NpacInterface.Cmip
                ? new CmipEnds(TestKeys.Shared, clock, ServeAsync, via: via)
                : Wait(() => XmlEnds.StartAsync(TestKeys.Shared, clock, ServeAsync));
    }

    public NpacInterface NpacInterface => _core.NpacInterface;

    public async ValueTask<IMessageChannel> ConnectAsync(NpacHost host, CancellationToken cancellationToken) =>
        new Connection(
            this,
            await _core.ConnectAsync(host, cancellationToken),
            Wait(() => _ends.Lsms.ConnectAsync(host, default).AsTask())
        );

    public async ValueTask DisposeAsync()
    {
        await _ends.DisposeAsync();
        Assert.Null(_fault);
    }

    private T Wait<T>(Func<Task<T>> work)
    {
        try
        {
            return Task.Run(work).WaitAsync(Patience).GetAwaiter().GetResult();
        }
        catch (Exception e) when (e is not IOException)
        {
            // The client would take this for a lost link, and recover from it.
            _fault ??= e;
            throw new IOException("The relay failed.", e);
        }
    }

    private Task ServeAsync(IMessageChannel channel)
    {
        var done = new TaskCompletionSource();
        _accepted.Writer.TryWrite((channel, done));
        return done.Task;
    }

    /// <summary>The fake time, with timeouts that a jump of it does not fire while an acknowledgement is on its way.</summary>
    private sealed class RealTimers(TimeProvider fake) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => fake.GetUtcNow();
    }

    private sealed class Connection(RelayTransport relay, IMessageChannel core, IMessageChannel lsmsEnd) : IMessageChannel
    {
        private const int MarkerId = int.MaxValue;

        private readonly Queue<Message> _toLsms = [];
        private (IMessageChannel Channel, TaskCompletionSource Done)? _npacEnd;
        private int? _controlId;
        private bool _isReleasing;
        private bool _hasEnded;

        private bool IsXml => relay.NpacInterface == NpacInterface.Xml;

        public async ValueTask SendAsync(Message message, CancellationToken cancellationToken)
        {
            foreach (var arrived in Carry(message, toNpac: true))
            {
                _controlId = arrived is BindRequest or ReleaseRequest ? arrived.InvokeId : _controlId;
                await core.SendAsync(arrived, cancellationToken);
            }
        }

        public async ValueTask<Message?> ReceiveAsync(CancellationToken cancellationToken)
        {
            while (_toLsms.Count == 0 && await core.ReceiveAsync(cancellationToken) is { } message)
            {
                Carry(message, toNpac: false).ForEach(_toLsms.Enqueue);
            }

            return _toLsms.TryDequeue(out var next) ? next : null;
        }

        public async ValueTask DisposeAsync()
        {
            _hasEnded = true;
            relay.Wait(async () =>
            {
                await lsmsEnd.DisposeAsync();
                await (_npacEnd?.Channel.DisposeAsync() ?? default);
                return _npacEnd?.Done.TrySetResult();
            });
            await core.DisposeAsync();
        }

        private List<Message> Carry(Message message, bool toNpac)
        {
            bool answersControl = !toNpac && message is Reply && message.InvokeId == _controlId;
            bool comesAlone = answersControl || message is BindRequest or ReleaseRequest or Abort;
            _controlId = answersControl ? null : _controlId;
            _isReleasing |= message is ReleaseRequest;

            // XML has no abort and no release on the wire.
            if (_hasEnded || (IsXml && (message is Abort || _isReleasing)))
            {
                return _hasEnded ? [] : [message];
            }

            try
            {
                return relay.Wait(() => CarryAsync(message, toNpac, comesAlone));
            }
            catch (IOException)
            {
                _hasEnded = true;
                return toNpac ? [] : [new Abort(new(NpacErrorCode.LinkLost))];
            }
            finally
            {
                _hasEnded |= message is Abort || (answersControl && (_isReleasing || ((Reply)message).Error is not null));
            }
        }

        /// <summary>One message may come out as none or as several, so a heartbeat behind it marks the end.</summary>
        private async Task<List<Message>> CarryAsync(Message message, bool toNpac, bool comesAlone)
        {
            var sending = SendAllAsync(
                toNpac ? lsmsEnd : _npacEnd!.Value.Channel,
                comesAlone ? [message] : [message, new Heartbeat { InvokeId = MarkerId, SentAt = relay._clock.GetUtcNow() }]
            );
            await Task.WhenAny(sending, Task.CompletedTask).Unwrap();
            _npacEnd ??= await relay._accepted.Reader.ReadAsync();
            var (far, arrived) = (toNpac ? _npacEnd.Value.Channel : lsmsEnd, new List<Message>());
            while (
                !(comesAlone && arrived.Count > 0)
                && await far.ReceiveAsync(default) is var next and not Heartbeat { InvokeId: MarkerId }
            )
            {
                arrived.Add(next ?? throw new IOException("The wire has ended."));
            }

            await sending;
            return arrived;

            static async Task SendAllAsync(IMessageChannel near, Message[] messages)
            {
                foreach (var one in messages)
                {
                    await near.SendAsync(one, default);
                }
            }
        }
    }
}
