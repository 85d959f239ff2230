namespace Lsms.Hosting;

/// <summary>How numbers are written in ENUM and SIP answers.</summary>
public enum NumberForm
{
    /// <summary><c>+13125550142</c>, as the RFCs have it.</summary>
    E164,

    /// <summary><c>13125550142</c>.</summary>
    ElevenDigits,

    /// <summary><c>3125550142</c>.</summary>
    TenDigits,
}
