namespace Lsms;

/// <summary>The optional parameters of an SV or block.</summary>
public sealed record OptionalData
{
    /// <summary>No parameters.</summary>
    public static OptionalData None { get; } = new();

    /// <summary>The provider that has the customer, such as a reseller.</summary>
    public Spid? AltSpid { get; init; }

    /// <summary>The last provider in a chain of resellers.</summary>
    public Spid? LastAltSpid { get; init; }

    /// <summary>The alternative end-user location value.</summary>
    public string? AltEndUserLocationValue
    {
        get;
        init => field = RecordValue.Text(value);
    }

    /// <summary>The alternative end-user location type.</summary>
    public string? AltEndUserLocationType
    {
        get;
        init => field = RecordValue.Text(value);
    }

    /// <summary>The alternative billing id.</summary>
    public string? AltBillingId
    {
        get;
        init => field = RecordValue.Text(value);
    }

    /// <summary>The address for voice over IP.</summary>
    public string? VoiceUri
    {
        get;
        init => field = RecordValue.Text(value);
    }

    /// <summary>The address for multimedia messages.</summary>
    public string? MmsUri
    {
        get;
        init => field = RecordValue.Text(value);
    }

    /// <summary>The address for text messages.</summary>
    public string? SmsUri
    {
        get;
        init => field = RecordValue.Text(value);
    }
}
