using Lsms.Client.Associations;
using Lsms.Client.Messages;
using Lsms.Store;

namespace Lsms.Client.Recovery;

/// <summary>What follows a bind in recovery mode: each data type by SWIM and then by time, any repairs, recovery complete.</summary>
internal sealed class CmipRecovery(Association association, ClientContext context)
{
    /// <summary>Returns what could not be recovered, if anything.</summary>
    public async Task<NpacException?> RunAsync(RepairQueue repairs)
    {
        var boundAt = association.NpacTime;
        var cursors = await context.ReadCursorsAsync();
        NpacException? gap = null;
        foreach (var type in context.DataTypes)
        {
            context.Status.NoteRecovering(type);
            try
            {
                await RecoverAsync(type, cursors.TryGetValue(type, out var cursor) ? cursor : null, boundAt);
            }
            catch (NpacException e) when (!e.EndsAssociation && !e.Error.IsTransient)
            {
                // Live downloads are better than none. The cursor keeps its gap.
                gap ??= e;
            }
        }

        await repairs.RunAsync(association);
        await association.RequestAsync<Reply>(new RecoveryCompleteRequest());
        return gap;
    }

    private async Task RecoverAsync(DataType type, RecoveryCursor? cursor, DateTimeOffset boundAt)
    {
        var from = context.Options.UsesSwim ? await new SwimRecovery(association, context, type).RunAsync(cursor) : cursor?.Time;
        if (from is { } start)
        {
            await new TimeRangeRecovery(association, context).RunAsync(type, start, movesCursor: true);
        }

        // The NPAC holds back what happened after the bind, and counts it as missed if the link drops.
        await context.SetCursorAsync(type, new(boundAt, CursorGap.None));
    }
}
