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
        var marks = Types.ToDictionary(type => type, type => new RecoveryCursor(
            cursors.TryGetValue(type, out var cursor) && (from is null || (cursor.Gap != CursorGap.None && cursor.Time < from))
                ? cursor.Time
                : from ?? association.NpacTime,
            CursorGap.Suspended));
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

        await ResumeAsync();
    }

    /// <summary>Does what is left of a recovery that was begun, if any.</summary>
    public async Task ResumeAsync()
    {
        var cursors = (await context.ReadCursorsAsync()).Where(pair => pair.Value.Gap >= CursorGap.Suspended && Types.Contains(pair.Key)).ToDictionary();
        if (cursors.Count == 0)
        {
            return;
        }

        bool endWasDue = cursors.Values.All(cursor => cursor.Gap == CursorGap.EndingSuspendMode);
        foreach (var (type, cursor) in cursors.Where(pair => pair.Value.Gap == CursorGap.Suspended).OrderBy(pair => pair.Key))
        {
            await RecoverAsync(type, cursor.Time);
        }

        if (context.Options.EndsSuspendMode && (await association.ExchangeAsync(new SuspendModeEndRequest())).Error is { } error)
        {
            // After a lost reply, access denied means that our own request ended the mode. Otherwise staff did, maybe midway.
            if (error.Code == NpacErrorCode.AccessDenied && !endWasDue)
            {
                await context.SetCursorsAsync(cursors.ToDictionary(pair => pair.Key, pair => pair.Value with { Gap = CursorGap.Suspended }));
            }

            if (error.Code != NpacErrorCode.AccessDenied || !endWasDue)
            {
                throw new NpacException(error);
            }
        }

        await context.SetCursorsAsync((await context.ReadCursorsAsync()).Where(pair => cursors.ContainsKey(pair.Key))
            .ToDictionary(pair => pair.Key, pair => pair.Value with { Gap = CursorGap.None }));
    }

    private async Task RecoverAsync(DataType type, DateTimeOffset from)
    {
        var began = association.NpacTime;
        RecordKind[] kinds = DataTypes.KindsOf(type);
        foreach (var kind in kinds)
        {
            // Network data has one cursor for three kinds, so it moves with the last.
            await QueryWindows.RunAsync(association, context, kind, from, time => kind == kinds[^1]
                ? context.SetCursorAsync(type, new(time < began ? time : began, CursorGap.Suspended))
                : Task.CompletedTask);
        }

        await context.SetCursorAsync(type, new(began, CursorGap.EndingSuspendMode));
    }
}
