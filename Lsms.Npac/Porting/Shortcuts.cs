using Lsms.Npac.State;

namespace Lsms.Npac.Porting;

/// <summary>Whole ports in one step, with the network data that they need made on the way.</summary>
internal sealed class Shortcuts(NpacState npac, NpacCore core)
{
    private const string CodeHolder = "0101";

    private readonly PortRules _rules = new(npac);

    public void Port(string tns, string to, string lrn, Func<SubscriptionVersion, SubscriptionVersion>? details)
    {
        Prepare(new PhoneNumber(npac.Resolve(tns).First).NpaNxx, to, lrn);
        Activate(new(tns, to, lrn) { Details = details });
    }

    public void PortToOriginal(string tns) =>
        Activate(new(tns, _rules.OriginalOf(new(npac.Resolve(tns).First)).ToString(), null));

    public void Modify(string tns, string lrn)
    {
        AddLrn(lrn, _rules.Find(tns, Phase.InForce)[0].Holder.ToString());
        core.Versions.Modify(tns, sv => sv with { Routing = sv.Routing with { Lrn = Lrn.Parse(lrn) } });
    }

    public void Pool(string npaNxxX, string to, string lrn)
    {
        Prepare(NpaNxxX.Parse(npaNxxX).NpaNxx, to, lrn);
        if (npac.InForce(RecordKey.For(NpaNxxX.Parse(npaNxxX), null)) is null)
        {
            core.Network.AddNpaNxxX(npaNxxX, to);
        }

        core.Blocks.Activate(npaNxxX, lrn);
    }

    private void Activate(PortRequest request)
    {
        core.Orders.CreateByNewProvider(request);
        _rules.Find(request.Tns, Phase.Pending).ForEach(entry => entry.Order!.HasOldSide = true);
        core.Versions.Activate(request.Tns, request.NewSpid);
    }

    private void Prepare(NpaNxx code, string to, string lrn)
    {
        if (npac.InForce(RecordKey.For(code, null)) is null)
        {
            AddProvider(CodeHolder);
            core.Network.AddNpaNxx(code.ToString(), CodeHolder);
        }

        AddProvider(to);
        AddLrn(lrn, to);
    }

    private void AddProvider(string spid)
    {
        if (npac.InForce(RecordKey.For(Spid.Parse(spid))) is null)
        {
            core.Network.AddProvider(spid, $"Provider {spid}");
        }
    }

    private void AddLrn(string lrn, string spid)
    {
        if (Lrn.Parse(lrn) is { IsPseudo: false } value && npac.InForce(RecordKey.For(value, null)) is null)
        {
            core.Network.AddLrn(lrn, spid);
        }
    }
}
