using System.Collections.Immutable;
using Lsms.Store.Disk;

namespace Lsms.Store.Feed;

/// <summary>The feed's entries on disk, as of one commit: segments, each under the position of its first entry.</summary>
/// <param name="Starts">The first position of each segment.</param>
/// <param name="Last">The position of the newest entry. Positions start above 1, and have no holes.</param>
/// <param name="Tail">The last segment.</param>
/// <param name="SplitsAsOf">The time at which splits are taken to stand. An entry marks each start and end before it.</param>
internal sealed record FeedLog(ImmutableList<long> Starts, long Last, byte[] Tail, DateTimeOffset SplitsAsOf)
{
    private const int SegmentBytes = 4000;
    private const int MaxTrimmedPerCommit = 1000;

    /// <summary>The earliest position after which all entries are still kept.</summary>
    public long KeptAfter => Starts.IsEmpty ? Last : Starts[0] - 1;

    public static FeedLog Read(DocumentStore documents)
    {
        var head = new ByteReader(documents.ReadExisting(DocumentKey.FeedHead).Payload);
        var (next, last, asOfMs) = head.AtEnd ? (2, 1, 0) : (head.Number() + 1, head.Number(), head.Number());
        var (starts, tail) = (ImmutableList.CreateBuilder<long>(), ReadOnlyMemory<byte>.Empty);
        foreach (var segment in documents.Scan(DocumentKey.Feed(0), DocumentKey.Feed(DocumentKey.MaxSequence)))
        {
            starts.Add(
                segment.Key == DocumentKey.Feed(next) ? next : throw StoreException.Damaged("entries of its feed are missing")
            );
            next += Split(tail = segment.Payload).Count;
        }

        return next == last + 1
            ? new(starts.ToImmutable(), last, tail.ToArray(), DateTimeOffset.FromUnixTimeMilliseconds(asOfMs))
            : throw StoreException.Damaged("entries of its feed are missing");
    }

    /// <summary>Reads some of the entries after a position that is still kept.</summary>
    public List<FeedEntry> ReadAfter(DocumentStore documents, long position, int atLeast)
    {
        var entries = new List<FeedEntry>();
        int found = Starts.BinarySearch(position + 1);
        for (int i = found >= 0 ? found : ~found - 1; position < Last && i < Starts.Count && entries.Count < atLeast; i++)
        {
            long start = Starts[i];
            entries.AddRange(
                Split(i == Starts.Count - 1 ? Tail : documents.ReadExisting(DocumentKey.Feed(start)).Payload)
                    .Select((bytes, index) => (Bytes: bytes, Position: start + index))
                    .Where(entry => entry.Position > position)
                    .Select(entry => LogEntry.Read(new(entry.Bytes)) with { Position = entry.Position })
            );
        }

        return entries;
    }

    /// <summary>Adds entries, and lets go of the segments that end at or before a position.</summary>
    public FeedLog Append(IEnumerable<FeedEntry> entries, long trimThrough, List<Document> writes)
    {
        var (starts, last, segment, one) = (Starts, Last, new ByteWriter(), new ByteWriter());
        for (
            int trimmed = 0;
            trimmed < MaxTrimmedPerCommit && !starts.IsEmpty && (starts.Count > 1 ? starts[1] - 1 : Last) <= trimThrough;
            trimmed++
        )
        {
            writes.Add(Document.Removal(DocumentKey.Feed(starts[0])));
            starts = starts.RemoveAt(0);
        }

        var changed = new Dictionary<long, byte[]>();
        segment.Raw(Tail);
        foreach (var entry in entries)
        {
            if (starts.IsEmpty || segment.Length >= SegmentBytes)
            {
                starts = starts.Add(last + 1);
                segment.Clear();
            }

            one.Clear();
            LogEntry.Write(one, entry);
            segment.Bytes(one.Written);
            changed[starts[^1]] = segment.Written.ToArray();
            last++;
        }

        var log = this with { Starts = starts, Last = last, Tail = segment.Written.ToArray() };
        one.Clear();
        Array.ForEach([log.KeptAfter, last, SplitsAsOf.ToUnixTimeMilliseconds()], one.Number);
        writes.AddRange(
            changed
                .Select(pair => Document.Create(DocumentKey.Feed(pair.Key), pair.Value))
                .Append(Document.Create(DocumentKey.FeedHead, one.Written))
        );
        return log;
    }

    private static List<ReadOnlyMemory<byte>> Split(ReadOnlyMemory<byte> segment)
    {
        var entries = new List<ReadOnlyMemory<byte>>();
        for (var reader = new ByteReader(segment); !reader.AtEnd;)
        {
            entries.Add(reader.Bytes());
        }

        return entries;
    }
}
