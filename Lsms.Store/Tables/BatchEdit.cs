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
                batch.Cursors.TryGetValue(type, out var set) ? set with { Time = ToMilliseconds(set.Time) }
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

    private static DateTimeOffset ToMilliseconds(DateTimeOffset time) =>
        DateTimeOffset.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds());
}
