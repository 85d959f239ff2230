using Lsms.Store.Bdd;
using Lsms.Store.Disk;
using Lsms.Store.Splits;
using Lsms.Store.Tables;

namespace Lsms.Store.Loading;

/// <summary>A load in two steps: every file is read and checked while the store goes on, then all apply in one edit.</summary>
internal sealed class BulkLoad(IStoreFile scratch, LoadOptions options, int runRows, SplitList splits) : IDisposable
{
    private const double ReadingShare = 0.6;

    private readonly List<(BddFile File, SortedRows Rows, long LatestMs)> _files = [];

    public async Task ReadAsync(IEnumerable<string> paths, DateTimeOffset now, CancellationToken cancellationToken)
    {
        BddFile[] files = [.. paths.Select(path => new BddFile(path, options))];
        double totalBytes = Math.Max(1, files.Sum(file => new FileInfo(file.Path).Length));
        long doneBytes = 0;
        foreach (var file in files)
        {
            var sorted = new SortedRows(scratch, runRows);
            long latestMs = file.Name?.AsOf.ToUnixTimeMilliseconds() ?? 0;
            await foreach (var rows in file.ReadAsync(cancellationToken).ConfigureAwait(false))
            {
                latestMs = Math.Max(latestMs, LatestMs(rows));
                Renumber(file, rows);
                sorted.Add(rows);
                options.Progress?.Report(ReadingShare * Math.Min(1, (doneBytes + file.BytesRead) / totalBytes));
            }

            FileTime.ThrowIfFarAhead(file.Path, DateTimeOffset.FromUnixTimeMilliseconds(latestMs), now);
            sorted.Finish();
            doneBytes += file.BytesRead;
            _files.Add((file, sorted, latestMs));
        }
    }

    public LoadResult[] Apply(RegionEdit edit, CancellationToken cancellationToken)
    {
        if (edit.State.Splits != splits)
        {
            throw new InvalidOperationException("A split was entered or removed while the files were read. Load them again.");
        }

        double totalRows = Math.Max(1, _files.Sum(part => part.Rows.Count));
        long doneRows = 0;

        // Oldest first, and a renamed file last, so that the order in which they were given does not matter.
        return
        [
            .. _files
                .OrderBy(part =>
                    (part.File.Name?.AsOf ?? DateTimeOffset.MaxValue, part.File.Name?.IsFull != true, part.File.Kind)
                )
                .ThenBy(part => part.File.Path, StringComparer.Ordinal)
                .Select(part =>
                    new FileMerge(part.File, part.Rows, part.LatestMs, edit[part.File.Kind]).Run(options.Force, Advance)
                ),
        ];

        void Advance(int rows)
        {
            cancellationToken.ThrowIfCancellationRequested();
            options.Progress?.Report(ReadingShare + ((1 - ReadingShare) * (doneRows += rows) / totalRows));
        }
    }

    public void Dispose() => scratch.Dispose();

    private static long LatestMs(RowBuffer rows)
    {
        long latestMs = 0;
        foreach (ref readonly var row in rows.Rows)
        {
            latestMs = Math.Max(latestMs, Math.Max(row.ActivityMs, row.BornSeconds * 1000L));
        }

        return latestMs;
    }

    private void Renumber(BddFile file, RowBuffer rows)
    {
        foreach (ref var row in splits.All.Length == 0 ? [] : rows.Rows)
        {
            row.Number = splits.Stored(
                file.Kind,
                row.Number,
                file.Name?.AsOf ?? DateTimeOffset.FromUnixTimeSeconds(row.BornSeconds)
            );
        }
    }
}
