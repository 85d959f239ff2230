namespace Lsms.Client;

/// <summary>What went wrong with a request or an association.</summary>
public enum NpacErrorCode
{
    /// <summary>The NPAC answered <c>failed</c>.</summary>
    Failed,

    /// <summary>The peer could not process the request. An application error code may say why.</summary>
    ProcessingFailure,

    /// <summary>The request or the bind is not allowed.</summary>
    AccessDenied,

    /// <summary>An attribute of the request is not valid.</summary>
    InvalidValue,

    /// <summary>Nothing matches (<c>not_found</c>, <c>noSuchObjectInstance</c>).</summary>
    NotFound,

    /// <summary>The time range is longer than the NPAC allows.</summary>
    TimeRangeInvalid,

    /// <summary>A recovery request matches more records than the NPAC sends.</summary>
    CriteriaTooLarge,

    /// <summary>An XML query matches more records than the NPAC sends.</summary>
    ResultsTooLarge,

    /// <summary>A CMIP query matches more records than the NPAC sends.</summary>
    ComplexityLimitation,

    /// <summary>The NPAC cannot take the bind now.</summary>
    RetrySameHost,

    /// <summary>The NPAC's other site is the active one.</summary>
    TryOtherHost,

    /// <summary>A newer bind with the same SPID replaced this association.</summary>
    NewBindReceived,

    /// <summary>The request does not exist on this interface.</summary>
    NotSupported,

    /// <summary>No reply came in time.</summary>
    Timeout,

    /// <summary>There is no association, or it ended.</summary>
    LinkLost,

    /// <summary>The peer sent something that cannot be understood.</summary>
    ProtocolError,

    /// <summary>The NPAC cannot send what was missed. The text names the BDD file to ask for.</summary>
    NeedsBulkDownload,
}
