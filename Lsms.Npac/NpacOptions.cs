namespace Lsms.Npac;

/// <summary>How an <see cref="NpacCore"/> is set up.</summary>
public sealed record NpacOptions
{
    /// <summary>The region. The default is the Midwest.</summary>
    public Region Region { get; init; } = Region.Midwest;

    /// <summary>The clock.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>The first id given out. Set it near <see cref="int.MaxValue"/> to see ids wrap.</summary>
    public int FirstId { get; init; } = 1;

    internal TaskScheduler Scheduler { get; init; } = TaskScheduler.Default;
}
