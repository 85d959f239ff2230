namespace Lsms;

/// <summary>Network data: an NPA-NXX, NPA-NXX-X or LRN that a provider holds.</summary>
public abstract record NetworkRecord : NpacRecord
{
    private protected NetworkRecord() { }

    /// <summary>The NPAC's id.</summary>
    public required int Id { get; init; }

    /// <summary>The holder.</summary>
    public required Spid Spid { get; init; }

    /// <summary>When the NPAC created the record; the Unix epoch if it did not say.</summary>
    public required DateTimeOffset CreationTime
    {
        get;
        init => field = NpacTime.WholeSeconds(value);
    }
}
