namespace Lsms.Store.Bdd;

/// <summary>A column that follows the download reason in SV and block rows when the receiver's NPAC profile has it on.</summary>
public enum BddColumn
{
    /// <summary><c>wsmsc</c>: the WSMSC point code and subsystem number. Two fields, in SV files only.</summary>
    Wsmsc,

    /// <summary><c>sv-type</c>.</summary>
    SvType,

    /// <summary><c>alt-spid</c>.</summary>
    AltSpid,

    /// <summary><c>last-alt-spid</c>.</summary>
    LastAltSpid,

    /// <summary><c>alt-eulv</c>.</summary>
    AltEndUserLocationValue,

    /// <summary><c>alt-eult</c>.</summary>
    AltEndUserLocationType,

    /// <summary><c>alt-billing-id</c>.</summary>
    AltBillingId,

    /// <summary><c>voice-uri</c>.</summary>
    VoiceUri,

    /// <summary><c>mms-uri</c>.</summary>
    MmsUri,

    /// <summary><c>sms-uri</c>.</summary>
    SmsUri,

    /// <summary><c>activity-time</c>: the NPAC's time for the row, with optional milliseconds.</summary>
    ActivityTime,
}
