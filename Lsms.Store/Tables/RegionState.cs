using System.Collections.Immutable;
using Lsms.Store.Disk;
using Lsms.Store.Migration;
using Lsms.Store.Pages;
using Lsms.Store.Splits;

namespace Lsms.Store.Tables;

/// <summary>One region as of one commit. All but the pages is kept in the region's manifest, which every commit rewrites.</summary>
internal sealed record RegionState
{
    public static readonly RecordKind[] Kinds = Enum.GetValues<RecordKind>();

    public ImmutableArray<TableState> Tables { get; init; } = [.. Kinds.Select(_ => new TableState())];

    /// <summary>Page documents of a later generation belong to a load that has not committed.</summary>
    public int Generation { get; init; }

    public int RoutingCount { get; init; } = Slot.FirstRouting;

    public long FirstHistorySegment { get; init; }

    public long NextHistorySegment { get; init; }

    public RecoveryCursor? NotificationCursor { get; init; }

    public SplitList Splits { get; init; } = SplitList.None;

    public MigrationList Migrations { get; init; } = MigrationList.None;

    public TableState this[RecordKind kind] => Tables[(int)kind];

    public static RegionState Read(ByteReader reader) =>
        new()
        {
            Tables = [.. Kinds.Select(_ => TableState.Read(reader))],
            Generation = reader.Int(),
            RoutingCount = reader.Int(),
            FirstHistorySegment = reader.Number(),
            NextHistorySegment = reader.Number(),
            NotificationCursor = TableState.ReadCursor(reader),
            Splits = SplitList.Read(reader),
            Migrations = MigrationList.Read(reader),
        };

    public Document ToDocument(Region region)
    {
        var writer = new ByteWriter();
        foreach (var table in Tables)
        {
            table.Write(writer);
        }

        writer.Number(Generation);
        writer.Number(RoutingCount);
        writer.Number(FirstHistorySegment);
        writer.Number(NextHistorySegment);
        TableState.WriteCursor(writer, NotificationCursor);
        Splits.Write(writer);
        Migrations.Write(writer);
        return Document.Create(DocumentKey.Manifest(region), writer.Written);
    }

    /// <summary>Network data has a cursor for each of its three files. Its recovery starts from the one furthest behind.</summary>
    public Dictionary<DataType, RecoveryCursor> Cursors() =>
        Kinds
            .Select(kind => (Type: DataTypes.Of(kind), this[kind].Cursor))
            .Append((Type: DataType.Notifications, Cursor: NotificationCursor))
            .Where(pair => pair.Cursor is not null)
            .GroupBy(pair => pair.Type, pair => pair.Cursor.GetValueOrDefault())
            .ToDictionary(group => group.Key, group => new RecoveryCursor(group.Min(c => c.Time), group.Max(c => c.Gap)));

    public RegionState WithCursors(Func<DataType, RecoveryCursor?, RecoveryCursor?> move) =>
        this with
        {
            Tables = [.. Kinds.Select(kind => this[kind] with { Cursor = move(DataTypes.Of(kind), this[kind].Cursor) })],
            NotificationCursor = move(DataType.Notifications, NotificationCursor),
        };
}
