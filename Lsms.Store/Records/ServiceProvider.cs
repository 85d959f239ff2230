namespace Lsms;

/// <summary>A provider known to the region's NPAC.</summary>
public sealed record ServiceProvider : NpacRecord
{
    /// <summary>The provider's id.</summary>
    public required Spid Spid { get; init; }

    /// <summary>The provider's name.</summary>
    public required string Name
    {
        get;
        init => field = RecordValue.Text(value) ?? "";
    }

    /// <summary>The provider's type, if the LSMS's profile includes it.</summary>
    public ProviderType? Type
    {
        get;
        init => field = (ProviderType?)RecordValue.TypeCode((int?)value);
    }

    /// <inheritdoc/>
    public override RecordKey Key => RecordKey.For(Spid);
}
