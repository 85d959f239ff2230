namespace Lsms;

/// <summary>A code that is open for porting, and its holder.</summary>
public sealed record NpaNxxRecord : NumberingRecord
{
    /// <summary>The code.</summary>
    public required NpaNxx NpaNxx { get; init; }

    /// <inheritdoc/>
    public override RecordKey Key => RecordKey.For(NpaNxx, Id);
}
