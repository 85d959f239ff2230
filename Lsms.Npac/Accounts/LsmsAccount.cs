using Lsms.Npac.Accounts;
using Lsms.Npac.Audits;
using Lsms.Npac.Services;

namespace Lsms.Npac;

/// <summary>One LSMS as NPAC staff see it.</summary>
public sealed class LsmsAccount
{
    private readonly Account _account;

    internal LsmsAccount(Account account) => _account = account;

    /// <summary>The LSMS's provider.</summary>
    public Spid Spid => _account.Spid;

    /// <summary>Its indicators. They may be changed at any time.</summary>
    public LsmsProfile Profile
    {
        get => _account.Profile;
        set => _account.Npac.Run(() => _account.SetProfile(value));
    }

    /// <summary>Whether it is bound.</summary>
    public bool IsAssociated => _account.Session is not null;

    /// <summary>Whether it is in suspend mode, in which new messages are held and it may query by time.</summary>
    /// <exception cref="NpacException">Its profile has no suspend mode.</exception>
    public bool IsSuspended
    {
        get => _account.IsSuspended;
        set => _account.Npac.Run(() => _account.Suspend(value));
    }

    /// <summary>The messages that wait to be sent to it, or for its answer.</summary>
    public int PendingMessages => _account.Npac.Run(() => _account.Outbox.Count);

    /// <summary>Turns both download indicators on or off.</summary>
    public void SetDownloads(bool on) => Profile = Profile with { DownloadsRoutes = on, DownloadsNetworkData = on };

    /// <summary>Filters a code, or ends its filter.</summary>
    public void SetFilter(string npaNxx, bool on) =>
        _account.Npac.Run(() => on ? _account.Filters.Add(NpaNxx.Parse(npaNxx)) : _account.Filters.Remove(NpaNxx.Parse(npaNxx)));

    /// <summary>Whether a code is filtered.</summary>
    public bool HasFilter(string npaNxx) => _account.Npac.Run(() => _account.Filters.Contains(NpaNxx.Parse(npaNxx)));

    /// <summary>The length of one of its SWIM lists.</summary>
    public int SwimCount(DataType type) => _account.Npac.Run(() => _account.Swim(type).Count);

    /// <summary>Fails its next request that matches, with an error shaped by its profile.</summary>
    public void FailNext(Func<Message, bool> matches, NpacError error) =>
        _account.Npac.Run(() => _account.Failures.Add((matches, error)));

    /// <summary>Aborts its association, if it has one.</summary>
    public void Abort() =>
        _account.Npac.Run(() => _account.Session?.Abort(new(NpacErrorCode.LinkLost, "NPAC staff aborted the association.")));

    /// <summary>Makes a transport that reaches the NPAC in this process, on this LSMS's interface.</summary>
    public INpacTransport CreateTransport() => new InProcessTransport(_account.Npac, Profile.NpacInterface);

    /// <summary>Audits the LSMS, and sends corrections for what differs.</summary>
    /// <param name="request">What to compare; by default, every record of every kind.</param>
    /// <exception cref="NpacException">The LSMS is not associated, or does not answer.</exception>
    public Task<AuditResult> AuditAsync(AuditRequest? request = null) => new Audit(_account, request ?? new()).RunAsync();

    /// <summary>Writes full BDD files of all six kinds, as this LSMS's profile and filters have them.</summary>
    public IReadOnlyList<string> WriteFullFiles(string folder, IReadOnlyList<Store.Bdd.BddColumn>? columns = null) =>
        _account.Npac.Run(() => BddFiles.Write(_account, folder, null, columns ?? []));

    /// <summary>Writes BDD files of what changed from a time up to now. The provider file is always a full one.</summary>
    public IReadOnlyList<string> WriteTimeRangeFiles(
        string folder,
        DateTimeOffset from,
        IReadOnlyList<Store.Bdd.BddColumn>? columns = null
    ) => _account.Npac.Run(() => BddFiles.Write(_account, folder, from, columns ?? []));
}
