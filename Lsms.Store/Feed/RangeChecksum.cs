namespace Lsms.Store.Feed;

/// <summary>The records of a range in short.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Sum">The sum of their checksums, wrapping at 64 bits.</param>
public readonly record struct RangeChecksum(long Count, long Sum)
{
    /// <summary>Counts one more record in.</summary>
    public RangeChecksum Add(long recordChecksum) => new(Count + 1, unchecked(Sum + recordChecksum));
}
