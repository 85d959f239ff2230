namespace Lsms.Store.Feed;

/// <summary>What an element audit needs of a network element, or of any other copy.</summary>
public interface INetworkElement
{
    /// <summary>For each range, the count and the sum of the <see cref="RecordChecksum"/> of the records held in it.</summary>
    Task<IReadOnlyList<RangeChecksum>> GetChecksumsAsync(
        Region region,
        IReadOnlyList<RecordRange> ranges,
        CancellationToken cancellationToken
    );

    /// <summary>The checksum of each record held in a small range, by number.</summary>
    Task<IReadOnlyDictionary<long, long>> GetRecordChecksumsAsync(
        Region region,
        RecordRange range,
        CancellationToken cancellationToken
    );

    /// <summary>Stores each entry's <see cref="RecordEntry.After"/>, or removes the number's record if that is null.</summary>
    Task RepairAsync(IReadOnlyList<RecordEntry> repairs, CancellationToken cancellationToken);
}
