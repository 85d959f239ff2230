using Lsms.Store;
using Microsoft.Extensions.Logging;

namespace Lsms.Client;

internal static partial class ClientLog
{
    [LoggerMessage(1, LogLevel.Information, "{Region}: bound to the {Host} NPAC")]
    public static partial void Bound(this ILogger logger, Region region, NpacHost host);

    [LoggerMessage(2, LogLevel.Information, "{Region}: {State}")]
    public static partial void StateChanged(this ILogger logger, Region region, ClientState state);

    [LoggerMessage(3, LogLevel.Warning, "{Region}: not associated, binding again in {Delay}. {Reason}")]
    public static partial void Reconnecting(this ILogger logger, Region region, TimeSpan delay, string? reason);

    [LoggerMessage(4, LogLevel.Error, "{Region}: another instance bound with this SPID, so this one stands down")]
    public static partial void Replaced(this ILogger logger, Region region);

    [LoggerMessage(5, LogLevel.Error, "{Region}: recovery is incomplete. {Reason}")]
    public static partial void Incomplete(this ILogger logger, Region region, string reason);

    [LoggerMessage(6, LogLevel.Warning, "{Region}: SWIM recovery of {DataType} failed. {Reason}")]
    public static partial void SwimFailed(this ILogger logger, Region region, DataType dataType, string reason);

    [LoggerMessage(7, LogLevel.Warning, "{Region}: a change to {Record} needs the whole record, and the NPAC did not give it")]
    public static partial void FetchFailed(this ILogger logger, Region region, string record);

    [LoggerMessage(8, LogLevel.Information, "{Region}: first port in {NpaNxx}")]
    public static partial void FirstPort(this ILogger logger, Region region, NpaNxx npaNxx);

    [LoggerMessage(9, LogLevel.Error, "{Region}: an event handler threw")]
    public static partial void HandlerFailed(this ILogger logger, Region region, Exception exception);

    [LoggerMessage(
        10,
        LogLevel.Warning,
        "{Region}: the store has no cursor for SVs. Unless the region is new, load its BDD files"
    )]
    public static partial void NoCursor(this ILogger logger, Region region);

    [LoggerMessage(11, LogLevel.Warning, "{Region}: some notifications cannot be recovered. {Reason}")]
    public static partial void NotificationsLost(this ILogger logger, Region region, string reason);
}
