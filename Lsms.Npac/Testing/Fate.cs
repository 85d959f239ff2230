namespace Lsms.Npac;

/// <summary>What a link did with a message.</summary>
public enum Fate
{
    /// <summary>It arrived.</summary>
    Delivered,

    /// <summary>It was lost.</summary>
    Dropped,

    /// <summary>It arrived late.</summary>
    Delayed,

    /// <summary>It arrived twice.</summary>
    Duplicated,

    /// <summary>It arrived after the next one.</summary>
    Reordered,

    /// <summary>It was answered with an error, and never arrived.</summary>
    Rejected,
}
