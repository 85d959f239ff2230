using Lsms.Store.Bdd;
using Lsms.Store.Splits;
using Lsms.Store.Tables;

namespace Lsms.Store.Loading;

/// <summary>Writes a region as full BDD files.</summary>
internal static class BulkExport
{
    private static readonly BddColumn[] AllColumns = [.. Enum.GetValues<BddColumn>().Except([BddColumn.ActivityTime])];

    /// <summary>Writes one kind, and returns the file's path. A file that is not whole never has that name.</summary>
    public static async Task<string> WriteAsync(
        IRoutingStore store,
        Region region,
        RecordKind kind,
        TableState table,
        string folder,
        Action<string> warn,
        CancellationToken cancellationToken
    )
    {
        var range = kind switch
        {
            RecordKind.SubscriptionVersion => new RecordRange(kind, 200_200_0000, 999_999_9999),
            RecordKind.Block => new RecordRange(kind, 200_200_0, 999_999_9),
            _ => RecordRange.All(kind),
        };
        var asOf = table.Cursor?.Time ?? DateTimeOffset.FromUnixTimeMilliseconds(table.NewestMs);
        string partial = Path.Combine(folder, $".{new BddFileName(range, asOf)}.partial");
        var (first, last) = table.Coverage.Ends is [var low, var high] ? (low, high) : (long.MaxValue, long.MinValue);
        try
        {
            // Most stores have no optional columns, and get the NPAC's plain layout.
            _ = await TryWriteAsync([]).ConfigureAwait(false) || await TryWriteAsync(AllColumns).ConfigureAwait(false);

            // A full file bars older ones from its range, so it claims no more than the store knows of.
            bool hasRange = SplitList.PerCode(kind) > 0;
            var claimed =
                hasRange && first <= last
                    ? new(kind, Math.Clamp(first, range.First, range.Last), Math.Clamp(last, range.First, range.Last))
                    : range;
            string name = new BddFileName(claimed, asOf).ToString();
            string path = Path.Combine(folder, name);
            File.Move(partial, path, overwrite: true);
            if (hasRange && !table.Coverage.Covers(claimed))
            {
                warn(
                    $"{name}: the store never had a full file for part of this range. A copy will pass over older files for that part."
                );
            }

            if (table.NewestFileMs > asOf.ToUnixTimeMilliseconds())
            {
                warn(
                    $"{name}: it is dated by the recovery cursor, but the store has later files. In a copy, a file from between may bring back deleted records, so load the later ones again."
                );
            }

            return path;
        }
        finally
        {
            File.Delete(partial);
        }

        async Task<bool> TryWriteAsync(BddColumn[] columns)
        {
            var stream = File.Create(partial);
            using var writer = new BddWriter(stream, kind, columns);
            if (columns.Length > 0)
            {
                writer.WriteHeader();
            }

            await foreach (var record in store.ReadAsync(region, range, cancellationToken).ConfigureAwait(false))
            {
                if (columns.Length == 0 && NeedsColumns(record))
                {
                    return false;
                }

                long number = record.Key.Number.GetValueOrDefault();
                (first, last) = (Math.Min(first, number), Math.Max(last, number));
                writer.Write(new PutChange(record, asOf));
            }

            writer.Flush();
            stream.Flush(flushToDisk: true);
            return true;
        }
    }

    private static bool NeedsColumns(NpacRecord record) =>
        record is RoutingRecord r
        && (
            r.SvType is not null
            || r.OptionalData != OptionalData.None
            || (r is SubscriptionVersion && r.Routing.Wsmsc != default)
        );
}
