namespace Lsms.Store;

/// <summary>
/// A SPID migration of one LRN, NPA-NXX or NPA-NXX-X. An LRN takes along the SVs and blocks on it. An NPA-NXX takes along
/// the old provider's pseudo-LRN SVs and blocks, and its NPA-NXX-Xs, in that code.
/// </summary>
public sealed record MigrationChange : Change
{
    /// <summary>States that a record passed from one provider to another.</summary>
    /// <exception cref="ArgumentException">The key has no number, or is not that of network data.</exception>
    public MigrationChange(RecordKey key, Spid oldSpid, Spid newSpid, DateTimeOffset time)
        : base(time)
    {
        Key =
            key.Number is not null && DataTypes.Of(key.Kind) == DataType.Network
                ? key
                : throw new ArgumentException("A migration names an LRN, an NPA-NXX or an NPA-NXX-X.", nameof(key));
        (OldSpid, NewSpid) = (oldSpid, newSpid);
    }

    /// <inheritdoc/>
    public override RecordKey Key { get; }

    /// <summary>The provider that gives the record up.</summary>
    public Spid OldSpid { get; }

    /// <summary>The provider that receives it.</summary>
    public Spid NewSpid { get; }
}
