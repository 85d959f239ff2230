using Lsms.Npac.Accounts;
using Lsms.Npac.State;

namespace Lsms.Npac.Services;

/// <summary>Hands a bound LSMS's request to the part that answers it, and shapes refusals as the LSMS's profile has them.</summary>
internal sealed class RequestRouter(Account account, NpacSession session)
{
    public static NpacError? ScriptedFailure(Account account, Message request)
    {
        int at = account.Failures.FindIndex(failure => failure.Matches(request));
        var error = at < 0 ? null : account.Failures[at].Error;
        account.Failures.RemoveRange(Math.Max(at, 0), at < 0 ? 0 : 1);
        return error;
    }

    public void Answer(Message request)
    {
        try
        {
            if (ScriptedFailure(account, request) is { } error)
            {
                throw new NpacException(error);
            }

            Route(request, reply => session.Send(reply with { InvokeId = request.InvokeId }));
        }
        catch (NpacException e)
        {
            session.Send(new Reply { InvokeId = request.InvokeId, Error = Shape(request, e.Error) });
        }
    }

    private void Route(Message request, Action<Reply> reply)
    {
        switch (request)
        {
            case Heartbeat:
                reply(new Reply());
                break;
            case QueryRequest query:
                reply(new QueryService(account).Answer(query));
                break;
            case SuspendModeEndRequest when !account.IsCmip:
                Refusal.Unless(account.IsSuspended, Refusal.NotAllowed, "The LSMS is not in suspend mode.");
                reply(new Reply());
                account.Suspend(false);
                break;
            case SwimRequest or SwimResults or RangeRequest or RecoveryCompleteRequest when account.IsCmip:
                new RecoveryService(account, session, reply).Answer(request);
                break;
            case CreateRequest
            or ModifyRequest
            or DeleteRequest
            or FilterRequest
            or ProfileRequest
            or ContainerRequest when account.IsCmip:
                // The reply goes before the broadcast.
                var carryOut = new ProviderService(account).Check(request);
                reply(new Reply());
                carryOut();
                break;
            default:
                throw Refusal.Because(Refusal.NotSupported, $"This interface has no {request.GetType().Name}.");
        }
    }

    /// <summary>With application errors on, an action's reply carries the code, and other CMIP errors become a processing failure.</summary>
    private NpacError Shape(Message request, NpacError error) =>
        !account.Profile.ApplicationErrors ? error with { ApplicationCode = null }
        : !account.IsCmip
        || request is SwimRequest or RangeRequest or RecoveryCompleteRequest
        || error.Code == NpacErrorCode.ComplexityLimitation
            ? error
        : error with { Code = NpacErrorCode.ProcessingFailure };
}
