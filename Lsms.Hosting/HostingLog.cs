namespace Lsms.Hosting;

internal static partial class HostingLog
{
    [LoggerMessage(200, LogLevel.Information, "{Server} listens on {Address}")]
    public static partial void Listening(this ILogger logger, string server, System.Net.EndPoint address);

    [LoggerMessage(201, LogLevel.Warning, "{Region}: refused an XML peer. {Reason}")]
    public static partial void PeerRefused(this ILogger logger, Region region, string? reason);

    [LoggerMessage(
        202,
        LogLevel.Warning,
        "{Region}: the certificate files cannot be read, so the last good ones stay in use. {Reason}"
    )]
    public static partial void CertificateUnreadable(this ILogger logger, Region region, string reason);

    [LoggerMessage(203, LogLevel.Warning, "{Region}: refused one XML message. {Reason}")]
    public static partial void MessageRefused(this ILogger logger, Region region, string? reason);
}
