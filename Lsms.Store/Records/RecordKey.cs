using System.Globalization;

namespace Lsms;

/// <summary>Names a record by its id, its number, or both.</summary>
public readonly record struct RecordKey
{
    /// <summary>Names a record of any kind.</summary>
    /// <exception cref="ArgumentException">Both parts are missing, or the number does not fit the kind.</exception>
    public RecordKey(RecordKind kind, int? id, long? number)
    {
        bool valid = number is not { } n
            ? id is not null
            : kind switch
            {
                RecordKind.Provider => n is >= 0 and <= Spid.MaxNumber,
                RecordKind.Lrn when n == 0 => true,
                _ => Digits.IsNanp(n, DigitsOf(kind)),
            };
        if (!valid)
        {
            throw new ArgumentException($"A key of kind {kind} needs an id or a valid number.", nameof(number));
        }

        (Kind, Id, Number) = (RecordValue.Defined(kind), id, number);
    }

    /// <summary>The kind of record.</summary>
    public RecordKind Kind { get; }

    /// <summary>The NPAC's id, if known. A provider's id is its <see cref="Number"/>.</summary>
    public int? Id { get; }

    /// <summary>The digits of the TN, NPA-NXX, NPA-NXX-X or LRN, or a SPID read in base 36; if known.</summary>
    public long? Number { get; }

    /// <summary>Names a record by its id alone.</summary>
    public static RecordKey ForId(RecordKind kind, int id) => new(kind, id, null);

    /// <summary>Names an SV.</summary>
    public static RecordKey For(PhoneNumber tn, int? id) => new(RecordKind.SubscriptionVersion, id, tn.Value);

    /// <summary>Names a block.</summary>
    public static RecordKey ForBlock(NpaNxxX npaNxxX, int? id) => new(RecordKind.Block, id, npaNxxX.Value);

    /// <summary>Names an NPA-NXX record.</summary>
    public static RecordKey For(NpaNxx npaNxx, int? id) => new(RecordKind.NpaNxx, id, npaNxx.Value);

    /// <summary>Names an NPA-NXX-X record.</summary>
    public static RecordKey For(NpaNxxX npaNxxX, int? id) => new(RecordKind.NpaNxxX, id, npaNxxX.Value);

    /// <summary>Names an LRN record.</summary>
    public static RecordKey For(Lrn lrn, int? id) => new(RecordKind.Lrn, id, lrn.Value);

    /// <summary>Names a provider.</summary>
    public static RecordKey For(Spid spid) => new(RecordKind.Provider, spid.Number, spid.Number);

    /// <summary>The kind, then the number and id where known.</summary>
    public override string ToString() =>
        Kind
        + (Number is { } number ? " " + Format(Kind, number) : "")
        + (Id is { } id && Kind != RecordKind.Provider ? " #" + id.ToString(CultureInfo.InvariantCulture) : "");

    internal static int DigitsOf(RecordKind kind) =>
        kind switch
        {
            RecordKind.NpaNxx => 6,
            RecordKind.NpaNxxX or RecordKind.Block => 7,
            _ => 10,
        };

    internal static string Format(RecordKind kind, long number) =>
        kind == RecordKind.Provider
            ? new Spid((int)number).ToString()
            : number.ToString(CultureInfo.InvariantCulture).PadLeft(DigitsOf(kind), '0');
}
