using Lsms.Client.Associations;
using Lsms.Client.Messages;
using Lsms.Store;

namespace Lsms.Client.Recovery;

/// <summary>Recovers one data type by time range, from a time up to the NPAC's present.</summary>
internal sealed class TimeRangeRecovery(Association association, ClientContext context)
{
    private static readonly TimeSpan FirstWindow = TimeSpan.FromHours(1);

    public async Task RunAsync(DataType type, DateTimeOffset from, bool movesCursor)
    {
        var download = new RecoveryDownload(association, context);
        await ReachedAsync(from);

        // Providers are asked for by time or by SPID, never by range, and notifications have no number.
        RecordKind[] kinds = DataTypes.KindsOf(type);
        try
        {
            await new WindowWalk(
                association,
                kinds,
                divisible: type is not (DataType.Providers or DataType.Notifications),
                FetchAsync,
                ReachedAsync
            ).RunAsync(from, FirstWindow);
        }
        catch (NpacException e) when (type == DataType.Notifications && e.Error.Code == NpacErrorCode.NeedsBulkDownload)
        {
            context.Logger.NotificationsLost(context.Options.Region, e.Message);
        }

        async Task<long> FetchAsync(TimeRange times, RecordRange? numbers)
        {
            long before = download.Count;
            await download.RunAsync(new RangeRequest(type) { Times = times, Numbers = numbers });
            return download.Count - before;
        }

        Task ReachedAsync(DateTimeOffset time)
        {
            context.Status.NoteRecovering(type, time);
            return movesCursor ? context.SetCursorAsync(type, new(time, CursorGap.Unconfirmed)) : Task.CompletedTask;
        }
    }
}
