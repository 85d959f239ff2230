namespace Lsms.Client;

/// <summary>The NPAC refused a request, or could not be reached.</summary>
public sealed class NpacException(NpacError error, Exception? innerException = null) : Exception(error.ToString(), innerException)
{
    internal NpacException(NpacErrorCode code, string text, Exception? innerException = null)
        : this(new NpacError(code, text), innerException) { }

    /// <summary>The error, with its application code and whether a retry can help.</summary>
    public NpacError Error { get; } = error;

    /// <summary>Whether the association is gone, as opposed to one request being refused.</summary>
    internal bool EndsAssociation =>
        Error.Code
            is NpacErrorCode.LinkLost
                or NpacErrorCode.Timeout
                or NpacErrorCode.NewBindReceived
                or NpacErrorCode.ProtocolError;

    internal bool IsTooLarge =>
        Error.Code is NpacErrorCode.CriteriaTooLarge or NpacErrorCode.ResultsTooLarge or NpacErrorCode.ComplexityLimitation;
}
