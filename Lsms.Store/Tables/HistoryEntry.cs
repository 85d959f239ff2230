using Lsms.Store.Disk;

namespace Lsms.Store.Tables;

/// <summary>A recent event that a late change must be judged against: a record was modified, replaced or deleted.</summary>
internal readonly record struct HistoryEntry(RecordKind Kind, int Id, long StampMs, DownloadReason Reason)
{
    /// <summary>The reason of a record that a newer one replaced.</summary>
    public const DownloadReason Replaced = DownloadReason.New;

    /// <summary>The record's number, or -1 if a delete gave only an id that was unknown.</summary>
    public long Number { get; init; } = -1;

    /// <summary>What was modified, if the reason is <see cref="DownloadReason.Modified"/>.</summary>
    public RecordPatch? Patch { get; init; }

    public static HistoryEntry Read(ByteReader reader)
    {
        var entry = new HistoryEntry(
            (RecordKind)reader.Byte(),
            (int)reader.Fixed32(),
            reader.Number(),
            (DownloadReason)reader.Byte()
        );
        return entry.Reason != DownloadReason.Modified
            ? entry with
            {
                Number = reader.Number() - 1,
            }
            : entry with
            {
                Patch = RecordPatch.OfChecked(reader.List(() => KeyValuePair.Create((RecordField)reader.Byte(), reader.Text()))),
            };
    }

    public void Write(ByteWriter writer)
    {
        writer.Byte((int)Kind);
        writer.Fixed32((uint)Id);
        writer.Number(StampMs);
        writer.Byte((int)Reason);
        if (Patch is null)
        {
            writer.Number(Number + 1);
            return;
        }

        writer.List(Patch.Values, pair =>
        {
            writer.Byte((int)pair.Key);
            writer.Text(pair.Value);
        });
    }
}
