namespace Lsms;

/// <summary>The records of one kind whose <see cref="RecordKey.Number"/> lies between two bounds, both included.</summary>
public readonly record struct RecordRange
{
    /// <summary>Selects a range of any kind.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The bounds are reversed or have too many digits.</exception>
    public RecordRange(RecordKind kind, long first, long last)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfLessThan(last, first);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(last, MaxOf(kind));
        (Kind, First, Last) = (RecordValue.Defined(kind), first, last);
    }

    /// <summary>The kind of record.</summary>
    public RecordKind Kind { get; }

    /// <summary>The lowest number.</summary>
    public long First { get; }

    /// <summary>The highest number.</summary>
    public long Last { get; }

    /// <summary>Every record of a kind.</summary>
    public static RecordRange All(RecordKind kind) => new(kind, 0, MaxOf(kind));

    /// <summary>The SVs of a TN range.</summary>
    public static RecordRange Of(PhoneNumber first, PhoneNumber last) =>
        new(RecordKind.SubscriptionVersion, first.Value, last.Value);

    /// <summary>The blocks of an NPA-NXX-X range.</summary>
    public static RecordRange OfBlocks(NpaNxxX first, NpaNxxX last) => new(RecordKind.Block, first.Value, last.Value);

    /// <summary>The record that has a key's number.</summary>
    /// <exception cref="ArgumentException">The key has only an id.</exception>
    public static RecordRange Of(RecordKey key) =>
        key.Number is { } number
            ? new(key.Kind, number, number)
            : throw new ArgumentException("The key has no number.", nameof(key));

    /// <summary>Whether a key has this kind and a number within the bounds.</summary>
    public bool Contains(RecordKey key) => key.Kind == Kind && key.Number >= First && key.Number <= Last;

    /// <summary>The kind and both bounds.</summary>
    public override string ToString() => $"{Kind} {RecordKey.Format(Kind, First)}-{RecordKey.Format(Kind, Last)}";

    private static long MaxOf(RecordKind kind) =>
        kind switch
        {
            RecordKind.Provider => Spid.MaxNumber,
            RecordKind.NpaNxx => 999_999,
            RecordKind.NpaNxxX or RecordKind.Block => 9_999_999,
            _ => 9_999_999_999,
        };
}
