using Lsms.Store.Disk;
using Lsms.Store.Pages;

namespace Lsms.Store.Feed;

/// <summary>The stored form of the feed's entries, before any subscriber's settings.</summary>
/// <remarks>A <see cref="RecordEntry"/> is one change, a <see cref="SnapshotStart"/> a bulk change, and a <see cref="Checkpoint"/> only takes a position.</remarks>
internal static class LogEntry
{
    public static void Write(ByteWriter writer, FeedEntry entry)
    {
        writer.Byte(
            entry switch
            {
                RecordEntry => 1,
                SnapshotStart => 2,
                _ => 0,
            }
        );
        if (entry is SnapshotStart bulk)
        {
            writer.List(bulk.Ranges, part =>
                Array.ForEach(
                    [(long)part.Region, (long)part.Range.Kind, part.Range.First, part.Range.Last - part.Range.First],
                    writer.Number
                )
            );
        }
        else if (entry is RecordEntry change)
        {
            Array.ForEach(
                [
                    (long)change.Region,
                    (long)change.Key.Kind,
                    (uint)change.Key.Id.GetValueOrDefault(),
                    change.Key.Number.GetValueOrDefault(),
                    (long)change.Reason,
                ],
                writer.Number
            );
            WriteRecord(writer, change.Before);
            WriteRecord(writer, change.After);
            if (change is { After: null, Route: { } route })
            {
                var routing = route.Routing ?? (route.Spid is { } holder ? new Routing(Lrn.Pseudo, holder) : null);
                Array.ForEach(
                    [(long)route.Result, (uint)route.RecordId.GetValueOrDefault(), (long)route.DeleteReason.GetValueOrDefault()],
                    writer.Number
                );
                writer.List<Routing>(routing is null ? [] : [routing], one => RoutingTable.Write(writer, one));
            }
        }
    }

    public static FeedEntry Read(ByteReader reader) =>
        reader.Byte() switch
        {
            1 => ReadChange(reader),
            2 => new SnapshotStart(
                SnapshotReason.BulkChange,
                reader.List(() =>
                {
                    var (region, kind, first) = ((Region)reader.Int(), (RecordKind)reader.Int(), reader.Number());
                    return new RegionRange(region, new(kind, first, first + reader.Number()));
                })
            ),
            _ => new Checkpoint(),
        };

    public static Route? RouteOf(Region region, NpacRecord? record) =>
        record is SubscriptionVersion sv ? new Route(sv.Tn, RouteResult.Ported, region, sv.Routing, sv.Id, default) : null;

    private static RecordEntry ReadChange(ByteReader reader)
    {
        var entry = new RecordEntry(
            (Region)reader.Int(),
            new((RecordKind)reader.Int(), reader.Int(), reader.Number()),
            (FeedReason)reader.Int()
        );
        entry = entry with { Before = ReadRecord(reader, entry.Key), After = ReadRecord(reader, entry.Key) };
        if (entry is not { After: null, Key: { Kind: RecordKind.SubscriptionVersion, Number: { } tn } })
        {
            return entry with { Route = RouteOf(entry.Region, entry.After) };
        }

        var (result, id, reason) = ((RouteResult)reader.Int(), reader.Int(), (DownloadReason)reader.Int());
        return entry with
        {
            Route = new(new(tn), result, entry.Region, reader.List(() => RoutingTable.Read(reader)).FirstOrDefault(), id, reason),
        };
    }

    private static void WriteRecord(ByteWriter writer, NpacRecord? record) =>
        writer.List<NpacRecord>(record is null ? [] : [record], one =>
        {
            var slot = SlotMapper.ToSlot(one, 0, 0);
            Array.ForEach([(uint)slot.Id, slot.BornSeconds, slot.Flags, (long)slot.Type], writer.Number);
            writer.Bytes(slot.Details.Span);
            RoutingTable.Write(writer, SlotMapper.RoutingOf(one));
        });

    private static NpacRecord? ReadRecord(ByteReader reader, RecordKey key) =>
        reader
            .List(() =>
                SlotMapper.ToRecord(
                    key.Kind,
                    new Slot
                    {
                        Number = key.Number.GetValueOrDefault(),
                        Id = reader.Int(),
                        BornSeconds = (uint)reader.Number(),
                        Flags = (byte)reader.Number(),
                        Type = (byte)reader.Number(),
                        Details = reader.Bytes(),
                    },
                    RoutingTable.Read(reader)
                )
            )
            .FirstOrDefault();
}
