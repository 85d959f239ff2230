namespace Lsms;

/// <summary>An attribute that a modify can change. Its text form is the one used in BDD files.</summary>
public enum RecordField
{
    /// <summary>The LRN of an SV or block. It cannot be cleared.</summary>
    Lrn = 0,

    /// <summary>The CLASS point code.</summary>
    ClassDpc = 1,

    /// <summary>The CLASS subsystem number.</summary>
    ClassSsn = 2,

    /// <summary>The LIDB point code.</summary>
    LidbDpc = 3,

    /// <summary>The LIDB subsystem number.</summary>
    LidbSsn = 4,

    /// <summary>The ISVM point code.</summary>
    IsvmDpc = 5,

    /// <summary>The ISVM subsystem number.</summary>
    IsvmSsn = 6,

    /// <summary>The CNAM point code.</summary>
    CnamDpc = 7,

    /// <summary>The CNAM subsystem number.</summary>
    CnamSsn = 8,

    /// <summary>The WSMSC point code.</summary>
    WsmscDpc = 9,

    /// <summary>The WSMSC subsystem number.</summary>
    WsmscSsn = 10,

    /// <summary>The SV type, as its number.</summary>
    SvType = 11,

    /// <summary>An SV's end-user location value.</summary>
    EndUserLocationValue = 12,

    /// <summary>An SV's end-user location type.</summary>
    EndUserLocationType = 13,

    /// <summary>An SV's billing id.</summary>
    BillingId = 14,

    /// <summary>The alternative SPID.</summary>
    AltSpid = 15,

    /// <summary>The last alternative SPID.</summary>
    LastAltSpid = 16,

    /// <summary>The alternative end-user location value.</summary>
    AltEndUserLocationValue = 17,

    /// <summary>The alternative end-user location type.</summary>
    AltEndUserLocationType = 18,

    /// <summary>The alternative billing id.</summary>
    AltBillingId = 19,

    /// <summary>The voice URI.</summary>
    VoiceUri = 20,

    /// <summary>The MMS URI.</summary>
    MmsUri = 21,

    /// <summary>The SMS URI.</summary>
    SmsUri = 22,

    /// <summary>When an NPA-NXX or NPA-NXX-X takes effect, as <c>yyyyMMddHHmmss</c>. It cannot be cleared.</summary>
    EffectiveTime = 23,

    /// <summary>When an NPA-NXX or NPA-NXX-X was last modified, as <c>yyyyMMddHHmmss</c>.</summary>
    ModifiedTime = 24,

    /// <summary>A provider's name.</summary>
    ProviderName = 25,

    /// <summary>A provider's type, as its number.</summary>
    ProviderType = 26,
}
