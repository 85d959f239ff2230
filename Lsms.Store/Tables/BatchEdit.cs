namespace Lsms.Store.Tables;

/// <summary>Applies a <see cref="ChangeBatch"/> within an edit.</summary>
internal static class BatchEdit
{
    private const int ChangesPerRead = 256;

    public static IReadOnlyList<ChangeOutcome> Apply(RegionEdit edit, ChangeBatch batch)
    {
        ChangeOutcome[] outcomes =
        [
            .. batch
                .Changes.Chunk(ChangesPerRead)
                .SelectMany(changes =>
                    edit.Data.Documents.ReadMany(() =>
                        Array.ConvertAll(changes, change => new ChangeRules(edit[change.Key.Kind]).Apply(change))
                    )
                ),
        ];
        edit.MoveCursors(
            (type, cursor) =>
                batch.Cursors.TryGetValue(type, out var set) ? Set(cursor, set, batch.CursorsSetBack.IsCancellationRequested)
                : cursor is { Gap: CursorGap.None } known
                && batch.DownloadedThrough.TryGetValue(type, out var through)
                && through > known.Time
                    ? known with
                    {
                        Time = ToMilliseconds(through),
                    }
                : cursor
        );
        return outcomes;
    }

    private static RecoveryCursor Set(RecoveryCursor? stored, RecoveryCursor set, bool wasSetBack) =>
        wasSetBack && stored is { Time: var time } && time <= set.Time
            ? new(time, set.Gap == CursorGap.None ? CursorGap.Unconfirmed : set.Gap)
            : set with
            {
                Time = ToMilliseconds(set.Time),
            };

    private static DateTimeOffset ToMilliseconds(DateTimeOffset time) =>
        DateTimeOffset.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds());
}
