namespace Lsms;

/// <summary>A thousand numbers given to a block holder. They route only once their block is active.</summary>
public sealed record NpaNxxXRecord : NumberingRecord
{
    /// <summary>The thousand numbers.</summary>
    public required NpaNxxX NpaNxxX { get; init; }

    /// <inheritdoc/>
    public override RecordKey Key => RecordKey.For(NpaNxxX, Id);
}
