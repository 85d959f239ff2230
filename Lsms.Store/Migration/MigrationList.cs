using Lsms.Store.Disk;
using Lsms.Store.Splits;

namespace Lsms.Store.Migration;

/// <summary>The recent migrations of a region. A record from before one still names the old provider, and is corrected.</summary>
internal sealed class MigrationList
{
    private readonly ILookup<(RecordKind, long), MigrationChange> _byKey;

    public MigrationList(IEnumerable<MigrationChange> changes)
    {
        All = [.. changes.Distinct().OrderBy(change => change.Time)];
        _byKey = All.ToLookup(change => (change.Key.Kind, change.Key.Number.GetValueOrDefault()));
        NewestMs = All is [.., var newest] ? newest.Time.ToUnixTimeMilliseconds() : long.MinValue;
    }

    public static MigrationList None { get; } = new([]);

    public MigrationChange[] All { get; }

    public long NewestMs { get; }

    public static MigrationList Read(ByteReader reader) =>
        new(
            reader.List(() =>
                new MigrationChange(
                    new((RecordKind)reader.Byte(), null, reader.Number()),
                    new(reader.Int()),
                    new(reader.Int()),
                    DateTimeOffset.FromUnixTimeMilliseconds(reader.Number())
                )
            )
        );

    public void Write(ByteWriter writer) => writer.List(All, change =>
        {
            writer.Byte((int)change.Key.Kind);
            writer.Number(change.Key.Number.GetValueOrDefault());
            writer.Number(change.OldSpid.Number);
            writer.Number(change.NewSpid.Number);
            writer.Number(change.Time.ToUnixTimeMilliseconds());
        });

    public bool HasLater(MigrationChange change) =>
        _byKey[(change.Key.Kind, change.Key.Number.GetValueOrDefault())].Any(other => other.Time > change.Time);

    /// <summary>The provider of a record, stated as of some time, after the migrations since.</summary>
    public Spid ProviderOf(RecordKind kind, long number, Routing routing, long stampMs, SplitList splits)
    {
        var code = (RecordKind.NpaNxx, DataTypes.CodeOf(new(kind, null, number))?.Value ?? 0);
        var changes = kind switch
        {
            RecordKind.SubscriptionVersion or RecordKind.Block => routing.Lrn.IsPseudo
                ? OfCode(kind, number, splits)
                : _byKey[(RecordKind.Lrn, routing.Lrn.Value)],
            RecordKind.NpaNxxX => _byKey[code].Concat(_byKey[(kind, number)]).OrderBy(change => change.Time),
            _ => _byKey[(kind, number)],
        };
        var spid = routing.Spid;
        foreach (var change in changes)
        {
            spid = change.OldSpid == spid && change.Time.ToUnixTimeMilliseconds() >= stampMs ? change.NewSpid : spid;
        }

        return spid;
    }

    /// <summary>The migrations of the code in which a number is stored, under whichever NPA they name it.</summary>
    private IEnumerable<MigrationChange> OfCode(RecordKind kind, long stored, SplitList splits) =>
        splits.Of(kind, stored) is []
            ? _byKey[(RecordKind.NpaNxx, stored / SplitList.PerCode(kind))]
            : All.Where(change =>
                change.Key is { Kind: RecordKind.NpaNxx, Number: { } code }
                && splits.Stored(kind, SplitList.Move(kind, stored, new((int)code)), change.Time) == stored
            );
}
