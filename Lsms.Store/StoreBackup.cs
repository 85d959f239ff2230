using Lsms.Store.Disk;
using Lsms.Store.Feed;
using Lsms.Store.Tables;

namespace Lsms.Store;

/// <summary>Copies a store as of one commit, while later commits go on in its log.</summary>
internal static class StoreBackup
{
    public static async Task RunAsync(StoreEngine engine, string folder, CancellationToken cancellationToken)
    {
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new IOException($"'{folder}' is not empty. A backup needs a new or empty folder.");
        }

        long logBytes = await engine
            .RunAsync(() => engine.Documents.Freeze(checkpoint: !engine.Options.ReadOnly), cancellationToken)
            .ConfigureAwait(false);
        try
        {
            Directory.CreateDirectory(folder);
            await Task.Run(() => WriteCopy(engine, logBytes, folder, cancellationToken), cancellationToken).ConfigureAwait(false);
        }
        catch when (Directory.Exists(folder))
        {
            File.Delete(Path.Combine(folder, StoreFiles.DataName));
            File.Delete(Path.Combine(folder, StoreFiles.LogName));
            throw;
        }
        finally
        {
            engine.Documents.Thaw();
        }
    }

    private static void WriteCopy(StoreEngine engine, long logBytes, string folder, CancellationToken cancellationToken)
    {
        using var data = StoreFiles.OpenFile(folder, StoreFiles.DataName, FileMode.CreateNew);
        using var log = StoreFiles.OpenFile(folder, StoreFiles.LogName, FileMode.CreateNew);
        Copy(engine.Files.Data, data, engine.Files.Data.Length, cancellationToken);
        Copy(engine.Files.Log, log, logBytes, cancellationToken);
        using (var documents = new DocumentStore(data, log, long.MaxValue, long.MaxValue))
        {
            foreach (var region in StoreRoot.ReadRegions(documents))
            {
                // The NPAC does not know that a restored copy lacks what came later, so its client must ask by time.
                // Reading the region also proves the copy whole.
                var state = RegionData
                    .Read(documents, region)
                    .State.WithCursors(
                        (_, cursor) =>
                            cursor is { Gap: CursorGap.None } known ? known with { Gap = CursorGap.Unconfirmed } : cursor
                    );
                documents.Commit([state.ToDocument(region)]);
            }

            // Subscribers may be ahead of the copy, so each starts anew with a snapshot.
            documents.Commit([
                Subscriber.WriteAll([
                    .. new FeedWriter(documents, 1).Current.Subscribers.Select(one => one with { Confirmed = 0 }),
                ]),
            ]);
            documents.TryTidy();
        }

        StoreFiles.Stamp(folder, () => { });
    }

    private static void Copy(IStoreFile from, DiskFile to, long length, CancellationToken cancellationToken)
    {
        byte[] buffer = new byte[1 << 20];
        for (long offset = 0; offset < length; offset += buffer.Length)
        {
            cancellationToken.ThrowIfCancellationRequested();
            to.Write(
                buffer.AsSpan(0, from.Read(buffer.AsSpan(0, (int)Math.Min(buffer.Length, length - offset)), offset)),
                offset
            );
        }

        to.Sync();
    }
}
