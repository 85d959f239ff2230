using System.Runtime.CompilerServices;
using Lsms.Store.Pages;

namespace Lsms.Store.Routes;

/// <summary>One region's part of the lookup index, as of one commit.</summary>
internal sealed class RegionRoutes
{
    private readonly PageTree _svs;
    private readonly PageTree _blocks;
    private readonly PageTree _codes;
    private readonly Routing?[] _routings;

    /// <summary>Takes the region's tables. <paramref name="npas"/> may come from the last commit if no page came or went.</summary>
    public RegionRoutes(Region region, Func<RecordKind, PageTree> tables, Routing?[] routings, int[]? npas)
    {
        Region = region;
        _svs = tables(RecordKind.SubscriptionVersion);
        _blocks = tables(RecordKind.Block);
        _codes = tables(RecordKind.NpaNxx);
        _routings = routings;
        Npas = npas ?? [.. Enumerable.Range(0, 1000).Where(_svs.HasBranch)
            .Union(_blocks.Between().Select(page => page.Page / 10))
            .Union(_codes.Between().Where(page => page.Index.LiveCount > 0).Select(page => page.Page))
            .Union(tables(RecordKind.NpaNxxX).Between().Where(page => page.Index.LiveCount > 0).Select(page => page.Page / 10))];
    }

    public Region Region { get; }

    /// <summary>The NPAs that this region knows.</summary>
    public int[] Npas { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Lookup(PhoneNumber tn)
    {
        ulong number = (ulong)tn.Value;
        var (id, routing) = Find(_svs, number);
        if (routing >= Slot.FirstRouting)
        {
            return new(tn, RouteResult.Ported, Region, _routings[routing], id, default);
        }

        var deleteReason = Slot.DeleteReasonOf(routing);
        (id, routing) = Find(_blocks, number / 1000);
        if (routing >= Slot.FirstRouting)
        {
            return new(tn, RouteResult.Pooled, Region, _routings[routing], id, deleteReason);
        }

        (_, routing) = Find(_codes, number / 10_000);
        return new(tn, RouteResult.NotPorted, Region, routing >= Slot.FirstRouting ? _routings[routing] : null, 0, deleteReason);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Id, int Routing) Find(PageTree table, ulong number) =>
        table.Get((int)(number / IndexPage.Numbers)) is { } page && page.Find((int)(number % IndexPage.Numbers)) is >= 0 and var entry
            ? page.Entry(entry)
            : (0, -1);
}
