using System.Globalization;

namespace Lsms.Client;

/// <summary>An error as it travels between an LSMS and the NPAC.</summary>
/// <param name="Code">The kind of error.</param>
/// <param name="Text">What happened, in words.</param>
public sealed record NpacError(NpacErrorCode Code, string? Text = null)
{
    /// <summary>The NPAC's own number for the cause, if the LSMS's profile has application errors on.</summary>
    public int? ApplicationCode { get; init; }

    /// <summary>Whether the same request may succeed later.</summary>
    public bool IsTransient =>
        Code is NpacErrorCode.Timeout or NpacErrorCode.LinkLost or NpacErrorCode.RetrySameHost or NpacErrorCode.TryOtherHost
        || (Code is NpacErrorCode.Failed or NpacErrorCode.ProcessingFailure && ApplicationCode is null);

    /// <summary>The code, the application code and the text.</summary>
    public override string ToString() =>
        Code
        + (ApplicationCode is { } code ? $" ({code.ToString(CultureInfo.InvariantCulture)})" : "")
        + (Text is null ? "" : $": {Text}");
}
