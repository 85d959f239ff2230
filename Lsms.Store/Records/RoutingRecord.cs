namespace Lsms;

/// <summary>A record that routes calls: an SV or a block.</summary>
public abstract record RoutingRecord : NpacRecord
{
    private protected RoutingRecord() { }

    /// <summary>The NPAC's id. Ids are per region and wrap, so they say nothing of age.</summary>
    public required int Id { get; init; }

    /// <summary>Where calls and SS7 queries go.</summary>
    public required Routing Routing { get; init; }

    /// <summary>When the NPAC activated the record; the Unix epoch if it did not say.</summary>
    public required DateTimeOffset ActivationTime
    {
        get;
        init => field = NpacTime.WholeSeconds(value);
    }

    /// <summary>The kind of service, if the LSMS's profile includes it.</summary>
    public SvType? SvType
    {
        get;
        init => field = (SvType?)RecordValue.TypeCode((int?)value);
    }

    /// <summary>The optional parameters that the LSMS's profile includes.</summary>
    public OptionalData OptionalData { get; init; } = OptionalData.None;
}
