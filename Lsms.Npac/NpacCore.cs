using Lsms.Npac.Accounts;
using Lsms.Npac.Porting;
using Lsms.Npac.State;

namespace Lsms.Npac;

/// <summary>
/// One region's NPAC, for tests. It keeps its own plain state and shares no apply logic with the store, so it can judge it.
/// All members are thread-safe. What the NPAC would refuse throws <see cref="NpacException"/>.
/// </summary>
/// <remarks>Numbers are given as text. Where several TNs can be given, so can a range: <c>3125550100-3125550199</c>.</remarks>
public sealed class NpacCore
{
    private readonly NpacState _state;
    private readonly Shortcuts _shortcuts;
    private readonly List<LsmsAccount> _accounts = [];

    /// <summary>Makes an empty region.</summary>
    public NpacCore(NpacOptions? options = null)
    {
        _state = new(options ?? new());
        (Network, Orders, Versions, Blocks) = (new(_state), new(_state), new(_state), new(_state));
        (Splits, Migrations) = (new(_state), new(_state));
        _shortcuts = new(_state, this);
    }

    /// <summary>The region.</summary>
    public Region Region => _state.Options.Region;

    /// <summary>The NPAC's time. It runs a millisecond ahead for each change that the clock did not tell from the last.</summary>
    public DateTimeOffset Now => _state.Run(_state.Clock.Now);

    /// <summary>Limits, timers and regional settings.</summary>
    public NpacTunables Tunables => _state.Tunables;

    /// <summary>Providers, NPA-NXXs, LRNs and NPA-NXX-Xs.</summary>
    public NetworkDesk Network { get; }

    /// <summary>Ports before their activation, which no LSMS sees.</summary>
    public OrderDesk Orders { get; }

    /// <summary>Activation, and all that follows it.</summary>
    public VersionDesk Versions { get; }

    /// <summary>Number pool blocks.</summary>
    public BlockDesk Blocks { get; }

    /// <summary>NPA splits.</summary>
    public SplitDesk Splits { get; }

    /// <summary>SPID migrations.</summary>
    public MigrationDesk Migrations { get; }

    /// <summary>The site that takes binds. The other answers <c>try-other-host</c>.</summary>
    public NpacHost ActiveSite => _state.ActiveSite;

    /// <summary>The LSMSs, in the order they were added.</summary>
    public IReadOnlyList<LsmsAccount> Accounts => _state.Run(() => _accounts.ToArray());

    internal NpacState State => _state;

    /// <summary>Provisions an LSMS. It is sent what happens from now on.</summary>
    public LsmsAccount AddLsms(string spid, LsmsProfile? profile = null) =>
        _state.Run(() =>
        {
            var account = new Account(_state, Spid.Parse(spid));
            Refusal.Unless(
                _state.Accounts.TrueForAll(other => other.Spid != account.Spid),
                Refusal.AlreadyExists,
                $"{spid} already has an LSMS."
            );
            _state.Accounts.Add(account);
            account.SetProfile(profile ?? new());
            _accounts.Add(new(account));
            return _accounts[^1];
        });

    /// <summary>Serves one LSMS on a channel of any transport, until either side ends it.</summary>
    public Task ServeAsync(IMessageChannel channel, NpacHost site = NpacHost.Primary) => NpacSession.Start(_state, channel, site);

    /// <summary>Moves to the other site. A planned move aborts each association with <c>try-other-host</c>; otherwise the old site just goes dead.</summary>
    public void SwitchOver(bool planned) =>
        _state.Run(() =>
        {
            _state.DeadSite = planned ? null : _state.ActiveSite;
            _state.ActiveSite = _state.ActiveSite == NpacHost.Primary ? NpacHost.Backup : NpacHost.Primary;
            _state.Accounts.ForEach(account => account.Session?.Abort(planned ? new(NpacErrorCode.TryOtherHost) : null));
        });

    /// <summary>Ports numbers in one step. A provider, LRN or code that is missing is created first, the code for provider 0101.</summary>
    /// <param name="tns">A TN or a range.</param>
    /// <param name="to">The new provider.</param>
    /// <param name="lrn">Its LRN.</param>
    /// <param name="details">Sets further attributes.</param>
    public void Port(string tns, string to, string lrn, Func<SubscriptionVersion, SubscriptionVersion>? details = null) =>
        _state.Run(() => _shortcuts.Port(tns, to, lrn, details));

    /// <summary>Ports numbers back to their code or block holder in one step.</summary>
    public void PortToOriginal(string tns) => _state.Run(() => _shortcuts.PortToOriginal(tns));

    /// <summary>Moves ported numbers to another LRN of their provider, creating it if need be.</summary>
    public void Modify(string tns, string lrn) => _state.Run(() => _shortcuts.Modify(tns, lrn));

    /// <summary>Disconnects ported numbers at once.</summary>
    public void Disconnect(string tns) => Versions.Disconnect(tns, Now);

    /// <summary>Pools a thousand numbers in one step, creating what is missing as <see cref="Port"/> does.</summary>
    public void Pool(string npaNxxX, string to, string lrn) => _state.Run(() => _shortcuts.Pool(npaNxxX, to, lrn));

    /// <summary>Shows staff the records that match, history included, without any limit.</summary>
    public IReadOnlyList<QueryResult> Query(RecordQuery query) =>
        _state.Run(() => _state.Select(query).Where(entry => !entry.IsPooled).Select(entry => entry.ToResult()).ToArray());

    /// <summary>Shows staff every SV of some numbers, by rising number and id.</summary>
    public IReadOnlyList<QueryResult> Query(string tns) => Query(new RecordQuery(_state.Run(() => _state.Resolve(tns))));

    /// <summary>Audits every LSMS in full, one after another.</summary>
    /// <exception cref="NpacException">An LSMS is not associated, or does not answer.</exception>
    public async Task<AuditResult> AuditAsync()
    {
        var results = new List<AuditResult>();
        foreach (var account in Accounts)
        {
            results.Add(await account.AuditAsync());
        }

        return new(results.Sum(result => result.RecordsCompared), [.. results.SelectMany(result => result.Discrepancies)]);
    }
}
