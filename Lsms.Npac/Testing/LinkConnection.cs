using System.Threading.Channels;

namespace Lsms.Npac;

/// <summary>One channel through a <see cref="TestLink"/>, as the LSMS has it. Each way is a lane on which faults strike.</summary>
internal sealed class LinkConnection : IMessageChannel
{
    private readonly TestLink _link;
    private readonly IMessageChannel _npac;
    private readonly Channel<Message>[] _lanes = [Channel.CreateUnbounded<Message>(), Channel.CreateUnbounded<Message>()];
    private readonly QueueChannel _lsmsEnd;
    private readonly List<(Direction Direction, Message Message, bool UntilNext, ITimer Timer)> _held = [];
    private readonly Dictionary<(Direction, int), Message> _requests = [];
    private bool _isCut;

    public LinkConnection(TestLink link, IMessageChannel npac)
    {
        (_link, _npac, _lsmsEnd) = (link, npac, new(_lanes[(int)Direction.ToLsms], _lanes[(int)Direction.ToNpac]));
        _ = ForwardToLsmsAsync();
        _ = ForwardToNpacAsync();
    }

    public ValueTask SendAsync(Message message, CancellationToken cancellationToken)
    {
        // What is sent into a cut link is lost without a word, as on a network.
        Pass(Direction.ToNpac, message);
        return default;
    }

    public ValueTask<Message?> ReceiveAsync(CancellationToken cancellationToken) => _lsmsEnd.ReceiveAsync(cancellationToken);

    public ValueTask DisposeAsync()
    {
        Cut();
        return default;
    }

    /// <summary>What is already on a lane still arrives.</summary>
    public void Cut()
    {
        lock (_link.Lock)
        {
            _isCut = true;
            _held.ForEach(held => held.Timer.Dispose());
            Array.ForEach(_lanes, lane => lane.Writer.TryComplete());
            _link.Closed(this);
        }
    }

    private static Direction Back(Direction direction) => direction == Direction.ToLsms ? Direction.ToNpac : Direction.ToLsms;

    private async Task ForwardToLsmsAsync()
    {
        try
        {
            while (await _npac.ReceiveAsync(CancellationToken.None) is { } message)
            {
                Pass(Direction.ToLsms, message);
            }
        }
        finally
        {
            Cut();
        }
    }

    private async Task ForwardToNpacAsync()
    {
        var lane = new QueueChannel(_lanes[(int)Direction.ToNpac], _lanes[(int)Direction.ToLsms]);
        await using (_npac)
        {
            while (await lane.ReceiveAsync(CancellationToken.None) is { } message)
            {
                await _npac.SendAsync(message, CancellationToken.None);
            }
        }
    }

    private void Pass(Direction direction, Message message)
    {
        lock (_link.Lock)
        {
            if (!_isCut)
            {
                var traced = Describe(direction, message);
                var fault = _link.FaultFor(traced);
                _link.Trace.Add(traced with { Fate = fault?.Fate ?? Fate.Delivered });
                Strike(direction, message, fault);
                _link.RunTriggers(traced);
            }
        }
    }

    private TracedMessage Describe(Direction direction, Message message)
    {
        if (message is not Reply)
        {
            _requests[(direction, message.InvokeId)] = message;
        }

        return new(_link.Clock.GetUtcNow(), direction, message)
        {
            Request = message is Reply ? _requests.GetValueOrDefault((Back(direction), message.InvokeId)) : null,
        };
    }

    private void Strike(Direction direction, Message message, LinkFault? fault)
    {
        switch (fault?.Fate)
        {
            case null or Fate.Duplicated:
                Deliver(direction, fault is null ? [message] : [message, message]);
                _held.FindAll(held => held.UntilNext && held.Direction == direction).ForEach(held => Release(held.Message));
                break;
            case Fate.Delayed or Fate.Reordered:
                message = message with { };
                _held.Add(
                    (
                        direction,
                        message,
                        fault.Fate == Fate.Reordered,
                        _link.Clock.CreateTimer(_ => Release(message), null, fault.Time, Timeout.InfiniteTimeSpan)
                    )
                );
                break;
            case Fate.Rejected:
                var refusal = new Reply
                {
                    InvokeId = message.InvokeId,
                    SentAt = _link.Clock.GetUtcNow(),
                    Error = fault.Error,
                };
                _link.Trace.Add(Describe(Back(direction), refusal));
                Deliver(Back(direction), [refusal]);
                break;
        }
    }

    private void Release(Message message)
    {
        lock (_link.Lock)
        {
            if (_held.FindIndex(held => ReferenceEquals(held.Message, message)) is >= 0 and var at)
            {
                _held[at].Timer.Dispose();
                Deliver(_held[at].Direction, [message]);
                _held.RemoveAt(at);
            }
        }
    }

    private void Deliver(Direction direction, Message[] messages) =>
        Array.ForEach(messages, message => _lanes[(int)direction].Writer.TryWrite(message));
}
