using System.Runtime.CompilerServices;

namespace Lsms.Store.Routes;

/// <summary>Everything that lookups read. Each commit publishes a new one whole, so no lookup sees half of a change.</summary>
internal sealed class RouteIndex
{
    private readonly RegionRoutes?[] _regions;

    // Nearly every NPA belongs to one region, but a few straddle two.
    private readonly RegionRoutes[]?[] _byNpa = new RegionRoutes[1000][];

    private RouteIndex(RegionRoutes?[] regions)
    {
        _regions = regions;
        foreach (var region in regions.OfType<RegionRoutes>())
        {
            RegionRoutes[] alone = [region];
            foreach (int npa in region.Npas)
            {
                _byNpa[npa] = _byNpa[npa] is { } others ? [.. others, region] : alone;
            }
        }
    }

    public static RouteIndex Empty { get; } = new(new RegionRoutes[(int)Region.Canada + 1]);

    public RouteIndex With(RegionRoutes region)
    {
        RegionRoutes?[] regions = [.. _regions];
        regions[(int)region.Region] = region;
        return new(regions);
    }

    /// <remarks>
    /// Rare cases stay out of line, here and below. The shorter the usual path, the more lookups the processor overlaps while
    /// each waits for memory.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Lookup(PhoneNumber tn, TimeProvider clock) =>
        _byNpa[(ulong)tn.Value / 10_000_000] is var regions && regions is [var only]
            ? only.Lookup(tn, clock)
            : BestOf(regions, tn, clock);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Route BestOf(RegionRoutes[]? regions, PhoneNumber tn, TimeProvider clock)
    {
        if (regions is null)
        {
            return new(tn, RouteResult.NotCovered, 0, null, 0, default);
        }

        var best = regions[0].Lookup(tn, clock);
        for (int i = 1; i < regions.Length; i++)
        {
            var other = regions[i].Lookup(tn, clock);
            best = Rank(other) > Rank(best) ? other : best;
        }

        return best;
    }

    private static int Rank(in Route route) =>
        route.Result switch
        {
            RouteResult.Ported => 4,
            RouteResult.Pooled => 3,
            _ => route.Spid is not null ? 2
            : route.DeleteReason is not null ? 1
            : 0,
        };
}
