namespace Lsms;

/// <summary>Numbers that a provider holds from a date on: an NPA-NXX or NPA-NXX-X.</summary>
public abstract record NumberingRecord : NetworkRecord
{
    private protected NumberingRecord() { }

    /// <summary>When the numbers can first be ported or pooled.</summary>
    public required DateTimeOffset EffectiveTime
    {
        get;
        init => field = NpacTime.WholeSeconds(value);
    }

    /// <summary>When the record was last modified.</summary>
    public DateTimeOffset? ModifiedTime
    {
        get;
        init => field = value is { } time ? NpacTime.WholeSeconds(time) : null;
    }
}
