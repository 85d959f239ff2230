namespace Lsms;

/// <summary>An NPAC region. Each has its own NPAC and its own ids.</summary>
public enum Region
{
    /// <summary>The US Midwest region.</summary>
    Midwest = 1,

    /// <summary>The US Northeast region.</summary>
    Northeast = 2,

    /// <summary>The US Mid-Atlantic region.</summary>
    MidAtlantic = 3,

    /// <summary>The US Southeast region.</summary>
    Southeast = 4,

    /// <summary>The US Southwest region.</summary>
    Southwest = 5,

    /// <summary>The US Western region.</summary>
    Western = 6,

    /// <summary>The US West Coast region.</summary>
    WestCoast = 7,

    /// <summary>Canada.</summary>
    Canada = 8,
}
