using System.Security.Cryptography;
using Lsms.Client.Messages;
using Lsms.Store;

namespace Lsms.Client.Cmip;

/// <summary>Signs what one association sends, and checks what it receives.</summary>
/// <remarks>The LSMS picks a random user id for each association and both sides sign it, so no request fits another association.</remarks>
internal sealed class AccessGuard(CmipIdentity identity)
{
    private string _userId = RandomNumberGenerator.GetHexString(16);
    private long _sent;
    private long _received;

    public string? Peer { get; private set; }

    public byte[] Sign(Message message)
    {
        var change = (message as Download)?.Changes[0];
        var access = new AccessControl(
            identity.SystemId,
            identity.IsNpac ? AccessControl.Npac : AccessControl.LocalSms,
            _userId,
            default,
            identity.Clock.GetUtcNow(),
            _sent++,
            message is BindRequest { RecoveryMode: true }
        )
        {
            ActivityTime = identity.IsNpac ? change?.Time ?? message.SentAt : null,
            Reason = (change as DeleteChange)?.Reason,
        };
        var (key, signature) = identity.OwnKeys.Sign(access.SignedBytes);
        return (access with { Key = key, Signature = signature }).Write();
    }

    /// <exception cref="NpacException">Access is denied, and the association must be aborted.</exception>
    public AccessControl Check(BerValue external)
    {
        var access = AccessControl.Read(external);
        bool isBind = Peer is null && identity.IsNpac;
        string? fault =
            access.SystemType != (identity.IsNpac ? AccessControl.LocalSms : AccessControl.Npac)
            || access.SystemId != (isBind ? access.SystemId : Peer ?? identity.NpacSystemId)
                ? "the system is not the one expected"
            : identity.KeysOf(access.SystemId)?.Verify(access.Key, access.SignedBytes, access.Signature) != true
                ? $"the signature does not match key {access.Key.Key} of list {access.Key.List}"
            : (access.DepartureTime - identity.Clock.GetUtcNow()).Duration() > CmipIdentity.MaxSkew
                ? "the departure time is more than 5 minutes off"
            : access.Sequence != _received || (isBind ? !identity.IsFirstSight(access) : access.UserId != _userId)
                ? "the request is a replay or out of sequence"
            : null;
        (Peer, _userId, _received) = fault is null
            ? (access.SystemId, access.UserId, _received + 1)
            : throw new NpacException(NpacErrorCode.AccessDenied, $"Access control failed: {fault}.");
        return access;
    }
}
