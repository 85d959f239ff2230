using Lsms.Store.Bdd;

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
        DateTimeOffset asOf,
        string folder,
        CancellationToken cancellationToken
    )
    {
        var range = kind switch
        {
            RecordKind.SubscriptionVersion => new RecordRange(kind, 200_200_0000, 999_999_9999),
            RecordKind.Block => new RecordRange(kind, 200_200_0, 999_999_9),
            _ => RecordRange.All(kind),
        };
        string name = new BddFileName(range, asOf).ToString();
        string path = Path.Combine(folder, name),
            partial = Path.Combine(folder, $".{name}.partial");
        try
        {
            // Most stores have no optional columns, and get the NPAC's plain layout.
            _ = await TryWriteAsync([]).ConfigureAwait(false) || await TryWriteAsync(AllColumns).ConfigureAwait(false);
            File.Move(partial, path, overwrite: true);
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
