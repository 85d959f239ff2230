namespace Lsms;

/// <summary>Which record answered a lookup.</summary>
public enum RouteResult
{
    /// <summary>No loaded region knows the number's NPA, so nothing can be said of it.</summary>
    NotCovered = 0,

    /// <summary>Neither an SV nor a block has the number: it takes default routing.</summary>
    NotPorted = 1,

    /// <summary>An SV answered.</summary>
    Ported = 2,

    /// <summary>A block answered.</summary>
    Pooled = 3,
}
