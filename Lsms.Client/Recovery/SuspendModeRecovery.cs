using Lsms.Client.Associations;
using Lsms.Client.Messages;
using Lsms.Store;

namespace Lsms.Client.Recovery;

/// <summary>Queries for what was missed while the downloads were off, then ends suspend mode. The cursors hold its progress.</summary>
internal sealed class SuspendModeRecovery(Association association, ClientContext context)
{
    private DataType[] Types => [.. context.DataTypes.Where(type => type != DataType.Notifications)];

    /// <summary>Begins a recovery. Outside suspend mode it throws access denied, and leaves the cursors as they were.</summary>
    public async Task BeginAsync(DateTimeOffset? from)
    {
        var cursors = await context.ReadCursorsAsync();
        var marks = Types.ToDictionary(
            type => type,
            type => new RecoveryCursor(
                cursors.TryGetValue(type, out var cursor)
                && (from is null || (cursor.Gap != CursorGap.None && cursor.Time < from))
                    ? cursor.Time
                    : from ?? association.NpacTime,
                CursorGap.Suspended
            )
        );
        await context.SetCursorsAsync(marks);
        try
        {
            await RecoverAsync(DataType.Providers, marks[DataType.Providers].Time);
        }
        catch (NpacException e) when (e.Error.Code == NpacErrorCode.AccessDenied)
        {
            await context.SetCursorsAsync(cursors.Where(pair => marks.ContainsKey(pair.Key)).ToDictionary());
            throw;
        }

        await FinishAsync(marks, marks.Keys.Except([DataType.Providers]), endWasDue: false);
    }

    /// <summary>Does what is left of a recovery that was begun, if any.</summary>
    public async Task ResumeAsync()
    {
        var cursors = (await context.ReadCursorsAsync())
            .Where(pair => pair.Value.Gap >= CursorGap.Suspended && Types.Contains(pair.Key))
            .ToDictionary();
        if (cursors.Count > 0)
        {
            // Types that were done are asked again from where they ended: staff may have begun another suspension since.
            await FinishAsync(
                cursors,
                cursors.Keys,
                endWasDue: cursors.Values.All(cursor => cursor.Gap == CursorGap.EndingSuspendMode)
            );
        }
    }

    private async Task FinishAsync(Dictionary<DataType, RecoveryCursor> cursors, IEnumerable<DataType> left, bool endWasDue)
    {
        try
        {
            foreach (var type in left.Order())
            {
                await RecoverAsync(type, cursors[type].Time);
                endWasDue = false;
            }

            await (
                context.Options.EndsSuspendMode
                    ? association.RequestAsync<Reply>(new SuspendModeEndRequest())
                    : Task.CompletedTask
            );
        }
        catch (NpacException e) when (e.Error.Code == NpacErrorCode.AccessDenied)
        {
            // After a lost reply, this means that our own request ended the mode. Otherwise staff did, maybe midway.
            if (!endWasDue)
            {
                await context.SetCursorsAsync(
                    cursors.ToDictionary(pair => pair.Key, pair => pair.Value with { Gap = CursorGap.Suspended })
                );
                throw new NpacException(
                    e.Error with
                    {
                        Text = "Suspend mode ended before the recovery did. Ask NPAC staff to turn it on again.",
                    },
                    e
                );
            }
        }

        await context.SetCursorsAsync(
            (await context.ReadCursorsAsync())
                .Where(pair => cursors.ContainsKey(pair.Key))
                .ToDictionary(pair => pair.Key, pair => pair.Value with { Gap = CursorGap.None })
        );
    }

    private async Task RecoverAsync(DataType type, DateTimeOffset from)
    {
        var began = association.NpacTime > from ? association.NpacTime : from;
        RecordKind[] kinds = DataTypes.KindsOf(type);
        foreach (var kind in kinds)
        {
            // Network data has one cursor for three kinds, so it moves with the last.
            await QueryWindows.RunAsync(association, context, kind, from, time =>
                kind == kinds[^1]
                    ? context.SetCursorAsync(type, new(time < began ? time : began, CursorGap.Suspended))
                    : Task.CompletedTask
            );
        }

        await context.SetCursorAsync(type, new(began, CursorGap.EndingSuspendMode));
    }
}
