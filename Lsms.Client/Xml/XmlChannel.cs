using System.Collections.Concurrent;
using System.Threading.Channels;
using System.Xml.Linq;
using Lsms.Client.Messages;

namespace Lsms.Client.Xml;

/// <summary>One end of an XML session. What is sent goes out in batches of POSTs; what the peer posts is handed in.</summary>
internal sealed class XmlChannel : IMessageChannel
{
    private const int QueuedMessages = 1000;
    private const int MaxOpenRequests = 10_000;

    private readonly Channel<Message> _incoming = Channel.CreateBounded<Message>(QueuedMessages);
    private readonly Channel<XElement> _outgoing = Channel.CreateBounded<XElement>(QueuedMessages);
    private readonly ConcurrentDictionary<int, string> _replyNames = [];
    private readonly CancellationTokenSource _ended = new();
    private readonly XmlPoster _poster;
    private readonly TimeProvider _clock;
    private (int InvokeId, TaskCompletionSource<NpacError?> Result, bool IsAnswered)? _acceptedBind;
    private int? _sentBind;
    private volatile Reply? _release;

    public XmlChannel(XmlPoster poster, TimeProvider clock)
    {
        (_poster, _clock) = (poster, clock);
        Completion = Task.Run(PostAllAsync);
    }

    public Task Completion { get; }

    public bool IsOpen => !_ended.IsCancellationRequested;

    /// <summary>Hands the NPAC a bind, and gives its answer, which the acknowledgement of the POST must carry.</summary>
    public Task<NpacError?> AcceptAsync(BindRequest bind, bool answerOnWire)
    {
        _acceptedBind = (bind.InvokeId, new(TaskCreationOptions.RunContinuationsAsynchronously), answerOnWire);
        var result = _acceptedBind.Value.Result;
        _replyNames[bind.InvokeId] = XmlNames.KeepAliveReply;
        _ended.Token.Register(() => result.TrySetResult(new(NpacErrorCode.RetrySameHost)));
        _incoming.Writer.TryWrite(bind);
        return result.Task;
    }

    /// <summary>Hands in what the peer posted. It waits while the receiver is behind, which slows the peer.</summary>
    public async Task TakeAsync(IEnumerable<XmlBatch.Item> items, CancellationToken cancellationToken)
    {
        foreach (var (message, error) in items)
        {
            if (message is null)
            {
                await _outgoing
                    .Writer.WriteAsync(
                        XmlBatch.Envelop(error! with { SentAt = _clock.GetUtcNow() }, XmlNames.ProcessingError),
                        cancellationToken
                    )
                    .ConfigureAwait(false);
                continue;
            }

            if (message is not Reply && _replyNames.Count < MaxOpenRequests)
            {
                _replyNames[message.InvokeId] = XmlOperations.ReplyName(message);
            }

            await _incoming.Writer.WriteAsync(message, cancellationToken).ConfigureAwait(false);
        }
    }

    public async ValueTask SendAsync(Message message, CancellationToken cancellationToken)
    {
        if (StaysLocal(message))
        {
            return;
        }

        _sentBind = message is BindRequest ? message.InvokeId : _sentBind;
        string? replyName =
            message is not Reply reply ? null
            : reply.IsLinked ? _replyNames.GetValueOrDefault(reply.InvokeId)
            : _replyNames.TryRemove(reply.InvokeId, out string? name) ? name
            : null;

        // The second answer to a request that came twice has no name on file, and its data would repeat the first's.
        message =
            replyName is null && message is Reply repeat
                ? new Reply
                {
                    InvokeId = repeat.InvokeId,
                    SentAt = repeat.SentAt,
                    Error = repeat.Error,
                }
                : message;
        try
        {
            await _outgoing
                .Writer.WriteAsync(XmlBatch.Envelop(message, replyName ?? XmlNames.DownloadReply), cancellationToken)
                .ConfigureAwait(false);
        }
        catch (ChannelClosedException e)
        {
            throw new IOException("The XML session has ended.", e);
        }
    }

    public async ValueTask<Message?> ReceiveAsync(CancellationToken cancellationToken) =>
        await _incoming.Reader.WaitToReadAsync(cancellationToken).ConfigureAwait(false)
        && _incoming.Reader.TryRead(out var message)
            ? message
            : null;

    public async ValueTask DisposeAsync()
    {
        End();
        await Completion.ConfigureAwait(false);
    }

    public void End()
    {
        _incoming.Writer.TryComplete();
        _outgoing.Writer.TryComplete();
        _ended.Cancel();
    }

    /// <summary>XML has no abort and no release, and a refused bind travels in the acknowledgement.</summary>
    private bool StaysLocal(Message message)
    {
        switch (message)
        {
            case Abort:
                End();
                return true;
            case ReleaseRequest:
                // It is answered once the replies before it have gone out.
                _release = new Reply { InvokeId = message.InvokeId };
                _outgoing.Writer.TryComplete();
                return true;
            case Reply reply when _acceptedBind is { } bind && bind.InvokeId == reply.InvokeId:
                _acceptedBind = null;
                bind.Result.TrySetResult(reply.Error);
                return reply.Error is not null || !bind.IsAnswered;
            default:
                return false;
        }
    }

    private async Task PostAllAsync()
    {
        var waiting = new List<XElement>();
        Message? last;
        try
        {
            while (waiting.Count > 0 || await _outgoing.Reader.WaitToReadAsync(_ended.Token).ConfigureAwait(false))
            {
                while (waiting.Count < XmlBatch.MaxMessages && _outgoing.Reader.TryRead(out var envelope))
                {
                    waiting.Add(envelope);
                }

                waiting.RemoveRange(
                    0,
                    await _poster.PostAsync(waiting, isFirst: _sentBind is not null, _ended.Token).ConfigureAwait(false)
                );
                _sentBind = null;
            }

            last = _release;
        }
        catch (NpacException e)
        {
            last = _sentBind is { } bind ? new Reply { InvokeId = bind, Error = e.Error } : new Abort(e.Error);
        }
        catch (OperationCanceledException)
        {
            last = null;
        }

        _ = last is not null && _incoming.Writer.TryWrite(last);
        End();
    }
}
