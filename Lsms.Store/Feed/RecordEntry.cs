namespace Lsms.Store.Feed;

/// <summary>A record came, changed or went. Applying <see cref="After"/> by number is safe to repeat.</summary>
/// <param name="Region">The region.</param>
/// <param name="Key">The record's kind, number and id.</param>
/// <param name="Reason">Why it is sent.</param>
public sealed record RecordEntry(Region Region, RecordKey Key, FeedReason Reason) : FeedEntry
{
    /// <summary>What the number had before; null if nothing, and in a snapshot.</summary>
    public NpacRecord? Before { get; init; }

    /// <summary>What it has now; null if nothing.</summary>
    public NpacRecord? After { get; init; }

    /// <summary>For an SV, its number's route after this change. For a deleted one, that is the block or default routing.</summary>
    public Route? Route { get; init; }

    /// <summary>The subscriber's default point codes for the record's code. They apply to its numbers that are not ported.</summary>
    public PointCodeSet? DefaultPointCodes { get; init; }
}
