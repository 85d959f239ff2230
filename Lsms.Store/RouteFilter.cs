namespace Lsms.Store;

/// <summary>Selects SVs and blocks by where they route. Both criteria must hold if both are given.</summary>
public sealed record RouteFilter
{
    /// <summary>The LRN.</summary>
    public Lrn? Lrn { get; init; }

    /// <summary>The serving provider.</summary>
    public Spid? Spid { get; init; }

    internal bool Matches(Routing? routing) =>
        routing is not null && routing.Lrn == (Lrn ?? routing.Lrn) && routing.Spid == (Spid ?? routing.Spid);
}
