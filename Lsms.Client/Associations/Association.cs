using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Lsms.Client.Messages;

namespace Lsms.Client.Associations;

/// <summary>One open channel to the NPAC: pairs requests with replies, times them out, and queues what the NPAC asks.</summary>
/// <remarks>Like all of the client, it runs on the client's scheduler, one step at a time, and so needs no locks.</remarks>
internal sealed class Association : IAsyncDisposable
{
    // Linked replies beyond these wait in the transport until the store has caught up.
    private const int BufferedReplies = 8;

    private readonly IMessageChannel _channel;
    private readonly ClientContext _context;
    private readonly Channel<Message> _inbox;
    private readonly Channel<Message> _outbox;
    private readonly Channel<bool> _unanswered;
    private readonly Dictionary<int, Channel<Reply>> _requests = [];
    private readonly CancellationTokenSource _closed = new();
    private readonly Task _reading;
    private readonly Task _writing;
    private readonly CancellationTokenSource _disposed = new();

    public Association(IMessageChannel channel, ClientContext context)
    {
        (_channel, _context, Closed) = (channel, context, _closed.Token);
        _inbox = Channel.CreateBounded<Message>(context.Options.MaxQueuedMessages);
        _outbox = Channel.CreateBounded<Message>(context.Options.MaxQueuedMessages);
        _unanswered = Channel.CreateBounded<bool>(context.Options.MaxUnansweredRequests);
        _reading = ReadAsync();
        _writing = WriteAsync();
    }

    /// <summary>The NPAC's requests, in order of arrival.</summary>
    public ChannelReader<Message> Inbox => _inbox.Reader;

    public CancellationToken Closed { get; }

    /// <summary>Why the association ended.</summary>
    public Exception? CloseReason { get; private set; }

    /// <summary>The NPAC's time in its latest message. Recovery never goes by the local clock.</summary>
    public DateTimeOffset NpacTime { get; private set; }

    public static T Expect<T>(Reply reply)
        where T : Reply =>
        reply.Error is { } error
            ? throw new NpacException(error)
            : reply as T
                ?? throw new NpacException(NpacErrorCode.ProtocolError, $"A {reply.GetType().Name} came for a {typeof(T).Name}.");

    /// <summary>Sends a request and gives its reply; throws if it is refused.</summary>
    public async Task<T> RequestAsync<T>(Message request, CancellationToken cancellationToken = default)
        where T : Reply => Expect<T>(await ExchangeAsync(request, cancellationToken));

    /// <summary>Sends a request and gives its last reply, which may be a refusal.</summary>
    public async Task<Reply> ExchangeAsync(Message request, CancellationToken cancellationToken = default)
    {
        Reply? last = null;
        await foreach (var replies in StreamAsync(request, cancellationToken))
        {
            last = replies[^1];
        }

        return last!;
    }

    /// <summary>Sends a request and gives its replies as they come, those that came together in one list.</summary>
    public async IAsyncEnumerable<List<Reply>> StreamAsync(
        Message request,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        await EnqueueAsync(_unanswered, true, cancellationToken);
        int invokeId = _context.NextInvokeId();
        var replies = _requests[invokeId] = Channel.CreateBounded<Reply>(BufferedReplies);
        try
        {
            for (Message? unsent = request with { InvokeId = invokeId }; ; unsent = null)
            {
                List<Reply> come = [await WaitAsync(request, unsent, replies.Reader, cancellationToken)];
                while (come[^1].IsLinked && come.Count < BufferedReplies && replies.Reader.TryRead(out var next))
                {
                    come.Add(next);
                }

                yield return come;
                if (!come[^1].IsLinked)
                {
                    yield break;
                }
            }
        }
        finally
        {
            _requests.Remove(invokeId);
            replies.Writer.TryComplete();
            _unanswered.Reader.TryRead(out _);
        }
    }

    public Task ReplyAsync(Message request, Reply reply) =>
        EnqueueAsync(_outbox, reply with { InvokeId = request.InvokeId }, default);

    /// <summary>Ends the association, and tells the NPAC why if the link still allows.</summary>
    public void Abort(Exception reason)
    {
        // The text of a local fault may hold paths and numbers, which are not the NPAC's business.
        _outbox.Writer.TryWrite(new Abort((reason as NpacException)?.Error ?? new(NpacErrorCode.ProcessingFailure)));
        Close(reason);
    }

    public void Close(Exception reason)
    {
        if (CloseReason is null)
        {
            CloseReason = reason;
            _outbox.Writer.TryComplete();
            _closed.Cancel();
        }
    }

    public async ValueTask DisposeAsync()
    {
        Close(new NpacException(NpacErrorCode.LinkLost, "The association was released."));

        // An abort gets a moment to leave, but a peer that reads nothing is not waited for.
        using (
            _context.Options.TimeProvider.CreateTimer(
                _ => _disposed.Cancel(),
                null,
                TimeSpan.FromSeconds(1),
                Timeout.InfiniteTimeSpan
            )
        )
        {
            await _writing;
        }

        await _reading;
        await _channel.DisposeAsync();
    }

    private NpacException Ended() =>
        CloseReason is NpacException { EndsAssociation: true } known
            ? new(known.Error, known)
            : new(NpacErrorCode.LinkLost, "The association ended.", CloseReason);

    private async Task EnqueueAsync<T>(Channel<T> queue, T item, CancellationToken cancellationToken)
    {
        if (CloseReason is null && queue.Writer.TryWrite(item))
        {
            return;
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, Closed);
        try
        {
            await queue.Writer.WriteAsync(item, either.Token);
        }
        catch (Exception) when (CloseReason is not null)
        {
            throw Ended();
        }
    }

    private async Task<Reply> WaitAsync(
        Message request,
        Message? unsent,
        ChannelReader<Reply> replies,
        CancellationToken cancellationToken
    )
    {
        using var timeout = new CancellationTokenSource(_context.Options.RequestTimeout, _context.Options.TimeProvider);
        using var any = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, Closed, cancellationToken);
        try
        {
            if (unsent is not null)
            {
                await EnqueueAsync(_outbox, unsent, any.Token);
            }

            return replies.TryRead(out var reply) ? reply : await replies.ReadAsync(any.Token);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            // A reply that came just before the link ended still counts.
            if (replies.TryRead(out var reply))
            {
                return reply;
            }

            Abort(new NpacException(NpacErrorCode.Timeout, $"The NPAC did not answer a {request.GetType().Name} in time."));
            throw Ended();
        }
    }

    private async Task ReadAsync()
    {
        try
        {
            while (await _channel.ReceiveAsync(Closed) is { } message)
            {
                _context.Status.NoteMessage();
                NpacTime = message.SentAt > NpacTime ? message.SentAt : NpacTime;
                await DispatchAsync(message);
            }

            Close(new NpacException(NpacErrorCode.LinkLost, "The link to the NPAC was lost."));
        }
        catch (Exception e)
        {
            CloseForLink(e);
        }
    }

    private async Task DispatchAsync(Message message)
    {
        switch (message)
        {
            case Abort { Reason: var reason }:
                Close(new NpacException(reason));
                break;
            case Heartbeat:
                // Answered here, so that a slow store does not look like a dead LSMS.
                await ReplyAsync(message, new Reply());
                break;
            case ReleaseRequest:
                await ReplyAsync(message, new Reply());
                Close(new NpacException(NpacErrorCode.LinkLost, "The NPAC released the association."));
                break;
            case Reply reply when _requests.TryGetValue(reply.InvokeId, out var replies):
                while (await replies.Writer.WaitToWriteAsync(Closed) && !replies.Writer.TryWrite(reply))
                {
                    // Until there is room, or nobody listens any more.
                }

                break;
            case Reply:
                // A repeat, or the answer to a request that was given up.
                break;
            default:
                await _inbox.Writer.WriteAsync(message, Closed);
                break;
        }
    }

    private async Task WriteAsync()
    {
        try
        {
            while (await _outbox.Reader.WaitToReadAsync(_disposed.Token))
            {
                while (_outbox.Reader.TryRead(out var message))
                {
                    await _channel.SendAsync(
                        message with
                        {
                            SentAt = _context.Options.TimeProvider.GetUtcNow(),
                        },
                        _disposed.Token
                    );
                }
            }
        }
        catch (Exception e)
        {
            CloseForLink(e);
        }
    }

    private void CloseForLink(Exception e) =>
        Close(e as NpacException ?? new NpacException(NpacErrorCode.LinkLost, $"The link to the NPAC failed: {e.Message}", e));
}
