using System.Collections.Immutable;
using Lsms.Store.Disk;

namespace Lsms.Store.Tables;

/// <summary>The history of a region on disk: numbered segments, appended to at one end and let go at the other.</summary>
internal sealed record HistoryLog(Region Region, long First, ImmutableList<HistoryLog.Segment> Segments, long Count, byte[] Tail)
{
    private const int SegmentBytes = 4000;
    private const int SegmentEntries = 256;

    public long Next => First + Segments.Count;

    public static HistoryLog Read(DocumentStore documents, Region region, RegionState state, History into)
    {
        var log = new HistoryLog(region, state.FirstHistorySegment, [], 0, []);
        while (log.Next < state.NextHistorySegment)
        {
            var document = documents.ReadExisting(DocumentKey.History(region, log.Next));
            var entries = Entries(document);
            entries.ForEach(entry => into.Add(entry));
            log = log with
            {
                Segments = log.Segments.Add(new(entries.Count, entries.Max(entry => entry.StampMs))),
                Count = log.Count + entries.Count,
                Tail = document.Payload.ToArray(),
            };
        }

        return log;
    }

    public bool ShouldExpire(long maxEntries, long keepFromMs) =>
        Segments is [var oldest, ..] && (Count - oldest.Count >= maxEntries || oldest.NewestMs < keepFromMs);

    public HistoryLog ExpireOldest(DocumentStore documents, List<HistoryEntry> expired, List<Document> writes)
    {
        long key = DocumentKey.History(Region, First);
        expired.AddRange(Entries(documents.ReadExisting(key)));
        writes.Add(Document.Removal(key));
        return new(Region, First + 1, Segments.RemoveAt(0), Count - Segments[0].Count, Tail);
    }

    public HistoryLog Append(List<HistoryEntry> entries, List<Document> writes)
    {
        var (log, writer) = (this, new ByteWriter());
        for (int next = 0; next < entries.Count;)
        {
            // A segment expires whole, so it spans at most a day.
            bool goesOn =
                log.Segments is [.., var last]
                && last.Count < SegmentEntries
                && log.Tail.Length < SegmentBytes
                && entries[next].StampMs / TimeSpan.MillisecondsPerDay <= last.NewestMs / TimeSpan.MillisecondsPerDay;
            var segments = goesOn ? log.Segments.RemoveAt(log.Segments.Count - 1) : log.Segments;
            var segment = goesOn ? log.Segments[^1] : default;
            writer.Clear();
            writer.Raw(goesOn ? log.Tail : []);
            for (; next < entries.Count && segment.Count < SegmentEntries && writer.Length < SegmentBytes; next++)
            {
                entries[next].Write(writer);
                segment = new(segment.Count + 1, Math.Max(segment.NewestMs, entries[next].StampMs));
            }

            log = log with { Segments = segments.Add(segment), Tail = writer.Written.ToArray() };
            writes.Add(Document.Create(DocumentKey.History(Region, log.Next - 1), log.Tail));
        }

        return log with
        {
            Count = Count + entries.Count,
        };
    }

    private static List<HistoryEntry> Entries(Document document)
    {
        var entries = new List<HistoryEntry>();
        for (var reader = new ByteReader(document.Payload); !reader.AtEnd;)
        {
            entries.Add(HistoryEntry.Read(reader));
        }

        return entries;
    }

    internal readonly record struct Segment(int Count, long NewestMs);
}
