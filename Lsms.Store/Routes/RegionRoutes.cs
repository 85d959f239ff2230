using System.Runtime.CompilerServices;
using Lsms.Store.Pages;
using Lsms.Store.Splits;
using Lsms.Store.Tables;

namespace Lsms.Store.Routes;

/// <summary>One region's part of the lookup index, as of one commit.</summary>
internal sealed class RegionRoutes
{
    private readonly PageTree _svs;
    private readonly PageTree _blocks;
    private readonly PageTree _codes;
    private readonly Routing?[] _routings;
    private readonly SplitList? _splits;

    /// <summary>Takes the region's tables. <paramref name="npas"/> may come from the last commit if no page came or went.</summary>
    public RegionRoutes(Region region, RegionState state, Routing?[] routings, int[]? npas)
    {
        Region = region;
        _svs = state[RecordKind.SubscriptionVersion].Pages;
        _blocks = state[RecordKind.Block].Pages;
        _codes = state[RecordKind.NpaNxx].Pages;
        _routings = routings;
        _splits = state.Splits.All.Length > 0 ? state.Splits : null;
        Npas = npas
            ??
            [
                .. Enumerable
                    .Range(0, 1000)
                    .Where(_svs.HasBranch)
                    .Union(state.Splits.All.SelectMany(split => new[] { split.OldCode.Npa, split.NewCode.Npa }))
                    .Union(_blocks.Between().Select(page => page.Page / 10))
                    .Union(_codes.Between().Where(page => page.Index.LiveCount > 0).Select(page => page.Page))
                    .Union(
                        state[RecordKind.NpaNxxX]
                            .Pages.Between()
                            .Where(page => page.Index.LiveCount > 0)
                            .Select(page => page.Page / 10)
                    ),
            ];
    }

    public Region Region { get; }

    /// <summary>The NPAs that this region knows.</summary>
    public int[] Npas { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Lookup(PhoneNumber tn, TimeProvider clock) =>
        _splits is null ? Lookup(tn, (ulong)tn.Value) : LookupAmongSplits(tn, _splits, clock);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Route LookupAmongSplits(PhoneNumber tn, SplitList splits, TimeProvider clock) =>
        splits.Of(RecordKind.SubscriptionVersion, tn.Value) is [_, ..]
            ? LookupSplit(tn, splits, clock.GetUtcNow())
            : Lookup(tn, (ulong)tn.Value);

    private Route LookupSplit(PhoneNumber tn, SplitList splits, DateTimeOffset now)
    {
        long? stored = splits.Dialed(RecordKind.SubscriptionVersion, tn.Value, now);
        var route = stored is { } number ? Lookup(tn, (ulong)number) : default;
        if (route.Result >= RouteResult.Ported)
        {
            return route;
        }

        // The holder is the same under both codes, but the store may know only one of them.
        var holder = HolderOf((ulong)tn.Value);
        foreach (var split in stored is null ? [] : splits.Of(RecordKind.SubscriptionVersion, stored.Value))
        {
            holder ??=
                split.NewCode == tn.NpaNxx || now < split.End
                    ? HolderOf((ulong)split.OldCode.Value * 10_000) ?? HolderOf((ulong)split.NewCode.Value * 10_000)
                    : null;
        }

        return new(tn, RouteResult.NotPorted, Region, holder, 0, route.DeleteReason.GetValueOrDefault());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Route Lookup(PhoneNumber tn, ulong number)
    {
        var (id, routing) = _svs.Find(number);
        return routing >= Slot.FirstRouting
            ? new(tn, RouteResult.Ported, Region, _routings[routing], id, default)
            : LookupWithoutSv(tn, number, Slot.DeleteReasonOf(routing));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Route LookupWithoutSv(PhoneNumber tn, ulong number, DownloadReason deleteReason)
    {
        var (id, routing) = _blocks.Find(number / 1000);
        if (routing >= Slot.FirstRouting)
        {
            return new(tn, RouteResult.Pooled, Region, _routings[routing], id, deleteReason);
        }

        return new(tn, RouteResult.NotPorted, Region, HolderOf(number), 0, deleteReason);
    }

    private Routing? HolderOf(ulong tn) =>
        _codes.Find(tn / 10_000).Routing is >= Slot.FirstRouting and var routing ? _routings[routing] : null;
}
