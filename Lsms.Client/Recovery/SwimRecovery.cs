using Lsms.Client.Associations;
using Lsms.Client.Messages;
using Lsms.Store;

namespace Lsms.Client.Recovery;

/// <summary>"Send what I missed" for one data type. An action id is echoed only when its data is durable.</summary>
internal sealed class SwimRecovery(Association association, ClientContext context, DataType type)
{
    private const int MaxFailures = 3;

    private readonly RecoveryDownload _download = new(association, context);

    /// <summary>Returns the time from which time-range recovery must go on, or null if the list was all.</summary>
    public async Task<DateTimeOffset?> RunAsync(RecoveryCursor? cursor)
    {
        for (int failures = 1; ; failures++)
        {
            try
            {
                var stopTime = await ReplayListAsync(cursor);
                return cursor is not { } known ? stopTime
                    : known.Gap != CursorGap.None ? known.Time
                    : stopTime < known.Time ? known.Time
                    : stopTime;
            }
            catch (NpacException e) when (!e.EndsAssociation)
            {
                // Asking again without an action id starts the list over. If that keeps failing, the cursor is as good.
                context.Logger.SwimFailed(context.Options.Region, type, e.Message);
                if (failures == MaxFailures)
                {
                    return cursor?.Time ?? throw new NpacException(new NpacError(NpacErrorCode.Failed, e.Message), e);
                }

                cursor = (await context.ReadCursorsAsync()).TryGetValue(type, out var stored) ? stored : null;
            }
        }
    }

    private async Task<DateTimeOffset?> ReplayListAsync(RecoveryCursor? cursor)
    {
        int? actionId = null;
        RecoveryReply last;
        do
        {
            last = await _download.RunAsync(new SwimRequest(type) { ActionId = actionId });
            actionId = last.ActionId ?? actionId;
        } while (last.MoreData);

        if (actionId is null)
        {
            return null;
        }

        // The NPAC gives a stop-time only once. If that reply is lost, the gap makes the next bind ask by time.
        await context.SetCursorAsync(
            type,
            new(cursor?.Time ?? _download.EarliestTime ?? association.NpacTime, CursorGap.Unconfirmed)
        );
        return (await association.RequestAsync<SwimResultsReply>(new SwimResults(type, actionId.Value))).StopTime;
    }
}
