using Lsms.Client.Associations;
using Lsms.Store;

namespace Lsms.Client.Recovery;

/// <summary>What follows a bind on XML. The NPAC resends what it knows was missed, so only a gap in a cursor needs work.</summary>
internal sealed class XmlRecovery(Association association, ClientContext context)
{
    /// <summary>Returns what could not be recovered, if anything.</summary>
    public async Task<NpacException?> RunAsync()
    {
        var boundAt = association.NpacTime;
        try
        {
            await new SuspendModeRecovery(association, context).ResumeAsync();
            var cursors = await context.ReadCursorsAsync();
            foreach (var type in context.DataTypes.Where(type => type != DataType.Notifications))
            {
                bool known = cursors.TryGetValue(type, out var cursor);
                if (cursor.Gap == CursorGap.Unconfirmed)
                {
                    await CatchUpAsync(type, cursor.Time, movesCursor: true);
                }

                if (!known || cursor.Gap == CursorGap.Unconfirmed)
                {
                    await context.SetCursorAsync(type, new(boundAt, CursorGap.None));
                }
            }

            return null;
        }
        catch (NpacException e) when (!e.EndsAssociation && !e.Error.IsTransient)
        {
            return e;
        }
    }

    /// <summary>Outside suspend mode only SVs and blocks can be queried by time, so the rest is compared whole.</summary>
    public async Task CatchUpAsync(DataType type, DateTimeOffset from, bool movesCursor)
    {
        context.Status.NoteRecovering(type);
        foreach (var kind in DataTypes.KindsOf(type))
        {
            await (
                type is DataType.SubscriptionVersions or DataType.Blocks
                    ? QueryWindows.RunAsync(association, context, kind, from, time =>
                        movesCursor ? context.SetCursorAsync(type, new(time, CursorGap.Unconfirmed)) : Task.CompletedTask
                    )
                    : new Repair(association, context).ByQueryAsync(new(RecordRange.All(kind)))
            );
        }
    }
}
