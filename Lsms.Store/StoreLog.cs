using Microsoft.Extensions.Logging;

namespace Lsms.Store;

internal static partial class StoreLog
{
    [LoggerMessage(
        100,
        LogLevel.Information,
        "Loaded {Path} into {Region}: {Records} records, {Applied} applied, {Purged} purged"
    )]
    public static partial void Loaded(this ILogger logger, string path, Region region, long records, long applied, long purged);

    [LoggerMessage(101, LogLevel.Warning, "Tidying {Region} after a bulk change failed, and is left to the next change")]
    public static partial void TidyingFailed(this ILogger logger, Region region, Exception exception);

    [LoggerMessage(102, LogLevel.Warning, "Exported {Warning}")]
    public static partial void ExportIsPartial(this ILogger logger, string warning);
}
