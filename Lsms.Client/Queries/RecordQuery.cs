namespace Lsms.Client;

/// <summary>Selects the NPAC's records that meet every criterion given.</summary>
/// <param name="Range">The kind and the numbers.</param>
public sealed record RecordQuery(RecordRange Range)
{
    /// <summary>The record's id.</summary>
    public int? Id { get; init; }

    /// <summary>The serving provider or holder.</summary>
    public Spid? Spid { get; init; }

    /// <summary>The time of the last broadcast. For providers and network data, the NPAC allows this in suspend mode only.</summary>
    public TimeRange? Times { get; init; }
}
