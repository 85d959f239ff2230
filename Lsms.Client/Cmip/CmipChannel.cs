using System.Collections.Concurrent;
using System.Formats.Asn1;
using Lsms.Client.Messages;

namespace Lsms.Client.Cmip;

/// <summary>One CMIP association, at either end. Garbage or a failed access check aborts it, and nothing else.</summary>
internal sealed class CmipChannel(OsiConnection connection, CmipIdentity identity) : IMessageChannel
{
    private const int MaxOpenRequests = 10_000;

    private readonly AccessGuard _guard = new(identity);
    private readonly ConcurrentDictionary<int, Invocation> _performing = [];
    private readonly ConcurrentDictionary<int, ReplyReader> _invoked = [];
    private readonly Queue<Message> _received = [];

    // A bind and a release have no invoke id on the wire.
    private volatile Message? _ownControl;
    private volatile Message? _peerControl;
    private int _lastLinkedId = int.MinValue;
    private bool _ended;

    /// <summary>Is told why this end aborted.</summary>
    public Action<string>? Refused { get; init; }

    public async ValueTask SendAsync(Message message, CancellationToken cancellationToken)
    {
        var (primitive, apdus) = Encode(message);
        await connection.SendAsync(primitive, apdus, cancellationToken).ConfigureAwait(false);
    }

    public async ValueTask<Message?> ReceiveAsync(CancellationToken cancellationToken)
    {
        try
        {
            while (
                _received.Count == 0
                && !_ended
                && await connection
                    .ReceiveAsync(_guard.Peer is not null, isDue: identity.IsNpac && _guard.Peer is null, cancellationToken)
                    .ConfigureAwait(false)
                    is var (primitive, values)
            )
            {
                if (Take(primitive, values).ToArray() is [_, ..] rejects)
                {
                    await connection.SendAsync(Primitive.Data, rejects, cancellationToken).ConfigureAwait(false);
                }
            }
        }
        catch (Exception e) when (e is NpacException || IsMalformed(e))
        {
            var abort = new Abort(
                (e as NpacException)?.Error
                    ?? new(
                        NpacErrorCode.ProtocolError,
                        e is AsnContentException or InvalidDataException ? e.Message : "A value is not valid."
                    )
            );
            Refused?.Invoke($"{abort.Reason}");
            _received.Enqueue(abort);
            _ended = true;
            await SendAsync(abort, cancellationToken).AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        catch (ObjectDisposedException)
        {
            // This end has closed the connection.
        }

        return _received.TryDequeue(out var message) ? message : null;
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static bool IsMalformed(Exception e) =>
        e is AsnContentException or InvalidDataException or FormatException or ArgumentException or OverflowException
        || e.GetType() == typeof(InvalidOperationException);

    private (Primitive, IEnumerable<byte[]>) Encode(Message message)
    {
        switch (message)
        {
            case BindRequest or ReleaseRequest:
                _ownControl = message;
                return message is BindRequest
                    ? (Primitive.ConnectRequest, [Acse.Request(connection.CmipContext, _guard.Sign(message))])
                    : (Primitive.ReleaseRequest, [Acse.ReleaseRequest()]);
            case Abort abort:
                return (
                    Primitive.Abort,
                    [Acse.Abort(connection.CmipContext, Ber.External(Ber.Oid(LnpNames.ErrorInfo), LnpValues.Error(abort.Reason)))]
                );
            case Reply reply when _peerControl is { } control && control.InvokeId == reply.InvokeId:
                _peerControl = null;
                return reply.Error is { } error ? Encode(new Abort(error))
                    : control is BindRequest
                        ? (Primitive.ConnectResponse, [Acse.Response(connection.CmipContext, _guard.Sign(reply))])
                    : (Primitive.ReleaseResponse, [Acse.ReleaseResponse()]);
            case Reply reply:
                // The second answer to a request that came twice is not sent.
                bool isOpen = reply.IsLinked
                    ? _performing.TryGetValue(reply.InvokeId, out var request)
                    : _performing.TryRemove(reply.InvokeId, out request);
                return (Primitive.Data, isOpen ? ReplyWriter.Write(reply, request!, () => ++_lastLinkedId) : []);
            default:
                var (invocation, argument) = RequestWriter.Write(message, _guard.Sign(message), identity.IsNpac);
                _invoked[message.InvokeId] = new(message);
                return (Primitive.Data, [Rose.WriteInvoke(message.InvokeId, invocation.Operation, argument)]);
        }
    }

    /// <summary>Queues the messages of one unit, and gives the rejects to send.</summary>
    private IEnumerable<byte[]> Take(Primitive primitive, BerValue[] values)
    {
        if (primitive == Primitive.Data && _guard.Peer is not null)
        {
            return values.Select(Rose.Read).Select(Take).OfType<byte[]>();
        }

        var error =
            primitive is Primitive.Abort && Acse.AbortInfoOf(values.FirstOrDefault()) is { } info
                ? LnpValues.ReadError(info.Embedded)
                : new(NpacErrorCode.LinkLost, "The peer aborted.");
        _received.Enqueue(
            (primitive, _ownControl, values) switch
            {
                (Primitive.ConnectRequest, _, [var request])
                    when identity.IsNpac && _guard.Peer is null && _guard.Check(Acse.AccessControlOf(request)) is var access =>
                    _peerControl = new BindRequest(Spid.Parse(access.SystemId), identity.Region, access.RecoveryMode)
                    {
                        InvokeId = int.MinValue,
                    },
                (Primitive.ConnectResponse, BindRequest bind, [var response])
                    when Acse.IsAccepted(response) && _guard.Check(Acse.AccessControlOf(response)) is var access => new Reply
                    {
                        InvokeId = bind.InvokeId,
                        SentAt = access.ActivityTime ?? access.DepartureTime,
                    },
                (Primitive.ReleaseRequest, _, _) when _guard.Peer is not null => _peerControl = new ReleaseRequest
                {
                    InvokeId = int.MinValue,
                },
                (Primitive.ReleaseResponse, ReleaseRequest release, _) => new Reply { InvokeId = release.InvokeId },
                (Primitive.Abort or Primitive.Refuse or Primitive.ConnectResponse, BindRequest bind, _) => new Reply
                {
                    InvokeId = bind.InvokeId,
                    Error = error,
                },
                (Primitive.Abort, _, _) => new Abort(error),
                _ => throw new InvalidDataException($"The peer sent a {primitive} out of turn."),
            }
        );
        _ownControl = primitive == Primitive.ReleaseRequest ? _ownControl : null;
        _ended = primitive is Primitive.Abort or Primitive.Refuse or Primitive.ReleaseResponse;
        return [];
    }

    private byte[]? Take(Rose unit)
    {
        if (unit.Kind != Rose.Invoke || unit.Code == CmipPdu.LinkedReply)
        {
            if (_invoked.GetValueOrDefault(unit.InvokeId)?.Take(unit) is { } reply)
            {
                _received.Enqueue(reply with { InvokeId = unit.InvokeId });
                _ = reply.IsLinked || _invoked.TryRemove(unit.InvokeId, out _);
            }

            return null;
        }

        if (
            unit.Code
            is not (CmipPdu.EventReport or CmipPdu.Get or CmipPdu.Set or CmipPdu.Action or CmipPdu.Create or CmipPdu.Delete)
        )
        {
            return Rose.WriteReject(unit.InvokeId, Rose.UnrecognizedOperation);
        }

        var access = _guard.Check(RequestReader.AccessControlOf(unit));
        try
        {
            var invocation =
                _performing.Count < MaxOpenRequests
                    ? RequestReader.InvocationOf(unit)
                    : throw new NpacException(NpacErrorCode.ProtocolError, "Too many requests are open.");
            if (RequestReader.Read(unit, invocation.Type, access, identity.IsNpac) is not { } request)
            {
                return Rose.WriteReject(unit.InvokeId, Rose.UnrecognizedOperation);
            }

            _performing[unit.InvokeId] = invocation;
            _received.Enqueue(request with { InvokeId = unit.InvokeId, SentAt = access.ActivityTime ?? access.DepartureTime });
            return null;
        }
        catch (Exception e) when (IsMalformed(e))
        {
            return Rose.WriteReject(unit.InvokeId, Rose.MistypedArgument);
        }
    }
}
