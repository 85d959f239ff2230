using Lsms.Npac.Broadcasts;
using Lsms.Npac.Porting;
using Lsms.Npac.State;

namespace Lsms.Npac.Accounts;

/// <summary>What the NPAC keeps for one LSMS.</summary>
internal sealed class Account
{
    private readonly SwimList[] _swim = [.. DataTypes.All.Select(_ => new SwimList())];
    private int _lastId;

    public Account(NpacState npac, Spid spid) => (Npac, Spid, Outbox, View) = (npac, spid, new(this), new(this));

    public NpacState Npac { get; }

    public Spid Spid { get; }

    public LsmsProfile Profile { get; private set; } = new();

    public Outbox Outbox { get; }

    public LsmsView View { get; }

    public HashSet<NpaNxx> Filters { get; } = [];

    public List<(Func<Message, bool> Matches, NpacError Error)> Failures { get; } = [];

    public NpacSession? Session { get; set; }

    public bool IsSuspended { get; private set; }

    public bool IsCmip => Profile.NpacInterface == NpacInterface.Cmip;

    public SwimList Swim(DataType type) => _swim[(int)type];

    public int NextInvokeId() => ++_lastId;

    public void SetProfile(LsmsProfile profile)
    {
        Profile = profile;
        PooledVersions.CatchUp(Npac);
    }

    public void Suspend(bool on)
    {
        Refusal.Unless(!on || (!IsCmip && Profile.SuspendMode), Refusal.NotAllowed, "This LSMS has no suspend mode.");
        bool ends = IsSuspended && !on;
        IsSuspended = on;
        if (ends)
        {
            Outbox.Open();
        }
    }
}
