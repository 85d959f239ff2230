using Lsms.Npac.Broadcasts;
using Lsms.Npac.State;

namespace Lsms.Npac.Porting;

/// <summary>The pooled SVs that stand in for a block at an LSMS that takes no blocks. They exist only if there is such an LSMS.</summary>
internal static class PooledVersions
{
    public static IEnumerable<long> NumbersOf(long npaNxxX) => Enumerable.Range(0, 1000).Select(i => (npaNxxX * 1000) + i);

    public static Entry? At(NpacState npac, long tn) =>
        npac[RecordKind.SubscriptionVersion].At(tn).LastOrDefault(entry => entry is { IsPooled: true, Phase: Phase.InForce });

    /// <summary>Gives the blocks that already exist their pooled SVs, when the first LSMS needs them.</summary>
    public static void CatchUp(NpacState npac)
    {
        foreach (var block in AreNeeded(npac) ? npac[RecordKind.Block].In(RecordRange.All(RecordKind.Block)).ToList() : [])
        {
            Create(npac, NumbersOf(block.Number)).ForEach(entry => entry.ActivityTime = block.ActivityTime);
        }
    }

    /// <summary>Creates and broadcasts a pooled SV for each of these numbers that lies in a block and has no SV.</summary>
    public static List<Entry> Reinstate(NpacState npac, IEnumerable<long> tns)
    {
        var entries = AreNeeded(npac) ? Create(npac, tns) : [];
        if (entries.Count > 0)
        {
            Broadcast.Send(npac, entries);
        }

        return entries;
    }

    public static void ModifyBlock(NpacState npac, Entry block, NumberPoolBlock after)
    {
        Broadcast.Modify(npac, [(block, after)]);
        if (Of(npac, block.Number) is [_, ..] entries)
        {
            Broadcast.Modify(
                npac,
                [.. entries.Select(entry => (entry, (NpacRecord)Like(after, (SubscriptionVersion)entry.Record)))]
            );
        }
    }

    public static void Delete(NpacState npac, long npaNxxX)
    {
        if (Of(npac, npaNxxX) is [_, ..] entries)
        {
            entries.ForEach(entry => entry.End(DownloadReason.Delete));
            Broadcast.Send(npac, entries);
        }
    }

    private static bool AreNeeded(NpacState npac) => npac.Accounts.Exists(account => !account.Profile.Blocks);

    private static List<Entry> Of(NpacState npac, long npaNxxX) =>
        [.. NumbersOf(npaNxxX).Select(tn => At(npac, tn)).OfType<Entry>()];

    private static SubscriptionVersion Like(NumberPoolBlock block, SubscriptionVersion sv) =>
        sv with
        {
            Routing = block.Routing,
            SvType = block.SvType,
            OptionalData = block.OptionalData,
        };

    private static List<Entry> Create(NpacState npac, IEnumerable<long> tns)
    {
        var (svs, entries) = (npac[RecordKind.SubscriptionVersion], new List<Entry>());
        foreach (long tn in tns.Where(tn => svs.InForce(tn) is null && At(npac, tn) is null))
        {
            if (npac[RecordKind.Block].InForce(tn / 1000)?.Record is NumberPoolBlock block)
            {
                var sv = new SubscriptionVersion
                {
                    Id = npac.NextId(),
                    Tn = new(tn),
                    Routing = block.Routing,
                    ActivationTime = npac.Clock.Now(),
                    LnpType = LnpType.Pool,
                };
                entries.Add(svs.Add(new(Like(block, sv), Phase.InForce)));
            }
        }

        return entries;
    }
}
