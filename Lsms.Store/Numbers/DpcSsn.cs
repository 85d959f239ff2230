namespace Lsms;

/// <summary>Where the SS7 queries of one service go: a point code and a subsystem number. Either may be absent.</summary>
public readonly record struct DpcSsn
{
    private const long HasDpc = 1L << 32;
    private const long HasSsn = 1L << 33;

    /// <summary>Pairs a point code with a subsystem number.</summary>
    public DpcSsn(PointCode? dpc, byte? ssn) =>
        Bits =
            (dpc is { } code ? HasDpc | ((long)code.Network << 24) | ((long)code.Cluster << 16) | ((long)code.Member << 8) : 0)
            | (ssn is { } number ? HasSsn | number : 0);

    /// <summary>The destination point code.</summary>
    public PointCode? Dpc => (Bits & HasDpc) == 0 ? null : new((byte)(Bits >> 24), (byte)(Bits >> 16), (byte)(Bits >> 8));

    /// <summary>The subsystem number.</summary>
    public byte? Ssn => (Bits & HasSsn) == 0 ? null : (byte)Bits;

    /// <summary>Both parts in the form that the store writes.</summary>
    internal long Bits { get; init; }
}
