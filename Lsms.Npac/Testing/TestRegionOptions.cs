namespace Lsms.Npac;

/// <summary>How a <see cref="TestRegion"/> is set up.</summary>
public sealed record TestRegionOptions
{
    /// <summary>The first LSMS.</summary>
    public TestLsmsOptions Lsms { get; init; } = new();

    /// <summary>The region. The default is the Midwest.</summary>
    public Region Region { get; init; } = Region.Midwest;

    /// <summary>Where the fake clock starts.</summary>
    public DateTimeOffset StartTime { get; init; } = new(2026, 6, 1, 12, 0, 0, TimeSpan.Zero);

    /// <summary>The NPAC's first id. Set it near <see cref="int.MaxValue"/> to see ids wrap.</summary>
    public int FirstId { get; init; } = 1;

    /// <summary>Seeds the jitter of the clients' waits.</summary>
    public int Seed { get; init; }

    /// <summary>Puts a real wire between each link and the NPAC.</summary>
    internal Func<TestRegion, LsmsAccount, INpacTransport>? Transport { get; init; }
}
