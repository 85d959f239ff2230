namespace Lsms;

/// <summary>A subscription version (SV): the routing of one ported number.</summary>
public sealed record SubscriptionVersion : RoutingRecord
{
    /// <summary>The ported number.</summary>
    public required PhoneNumber Tn { get; init; }

    /// <summary>The kind of port.</summary>
    public LnpType LnpType
    {
        get;
        init => field = RecordValue.Defined(value);
    }

    /// <summary>The end-user location value.</summary>
    public string? EndUserLocationValue
    {
        get;
        init => field = RecordValue.Text(value);
    }

    /// <summary>The end-user location type.</summary>
    public string? EndUserLocationType
    {
        get;
        init => field = RecordValue.Text(value);
    }

    /// <summary>The billing id.</summary>
    public string? BillingId
    {
        get;
        init => field = RecordValue.Text(value);
    }

    /// <inheritdoc/>
    public override RecordKey Key => RecordKey.For(Tn, Id);
}
