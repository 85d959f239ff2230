using Lsms.Store.Pages;
using Lsms.Store.Splits;
using Lsms.Store.Tables;

namespace Lsms.Store.Migration;

/// <summary>Moves records from one provider to another. The NPAC broadcasts none of it.</summary>
internal sealed class MigrationEdit(RegionEdit edit)
{
    private readonly Dictionary<Lrn, LrnMigration> _byLrn = [];
    private readonly int[] _moved = new int[RegionState.Kinds.Length];
    private int _newer;

    public bool MovedAny => _moved.Any(count => count > 0);

    public MigrationResult Run(IEnumerable<MigrationChange> changes)
    {
        // One set of files is one step, in which a record moves once. A step that a later one has followed is not done again.
        foreach (
            var step in changes
                .Where(change => !edit.State.Migrations.HasLater(change))
                .GroupBy(change => change.Time)
                .OrderBy(step => step.Key)
        )
        {
            var list = new MigrationList(step);
            foreach (var change in step)
            {
                MigrateOwnRecords(change, list);
            }

            MigrateRoutesOn(
                [
                    .. step.Where(change => change.Key is { Kind: RecordKind.Lrn, Number: > 0 })
                        .Select(change => new Lrn(change.Key.Number!.Value)),
                ],
                list
            );
            edit.State = edit.State with { Migrations = new([.. edit.State.Migrations.All, .. step.Select(WithoutId)]) };
        }

        return new MigrationResult
        {
            Lrns = _moved[(int)RecordKind.Lrn],
            NpaNxxs = _moved[(int)RecordKind.NpaNxx],
            NpaNxxXs = _moved[(int)RecordKind.NpaNxxX],
            NewerRecords = _newer,
            ByLrn = [.. _byLrn.Values.OrderBy(counts => counts.Lrn.Value)],
        };
    }

    private static MigrationChange WithoutId(MigrationChange change) =>
        new(
            new(change.Key.Kind, null, change.Key.Number),
            change.OldSpid,
            change.NewSpid,
            DateTimeOffset.FromUnixTimeMilliseconds(change.Time.ToUnixTimeMilliseconds())
        );

    private void MigrateOwnRecords(MigrationChange change, MigrationList list)
    {
        Migrate(RecordRange.Of(change.Key), list);
        if (change.Key is { Kind: RecordKind.NpaNxx, Number: { } code })
        {
            Migrate(new(RecordKind.NpaNxxX, code * 10, (code * 10) + 9), list);
            var stored = new NpaNxx((int)(edit.State.Splits.Stored(RecordKind.Block, code * 10, change.Time) / 10));
            Migrate(SplitList.RangeOf(RecordKind.Block, stored), list);
            Migrate(SplitList.RangeOf(RecordKind.SubscriptionVersion, stored), list);
        }
    }

    /// <summary>The lookup index tells which pages have a route on these LRNs, so only those are read.</summary>
    private void MigrateRoutesOn(HashSet<Lrn> lrns, MigrationList list)
    {
        bool[] affected = [.. edit.Routings.Routings.Select(routing => routing is not null && lrns.Contains(routing.Lrn))];
        foreach (var lrn in lrns)
        {
            _byLrn.TryAdd(lrn, new(lrn, 0, 0, 0));
        }

        foreach (var kind in lrns.Count == 0 ? [] : new[] { RecordKind.SubscriptionVersion, RecordKind.Block })
        {
            var table = edit[kind];
            foreach (
                int page in table
                    .State.Pages.Between()
                    .Where(p => p.Index.Uses(affected))
                    .Select(p => p.Page)
                    .Union(table.OpenPages)
                    .ToList()
            )
            {
                Migrate(new(kind, (long)page * IndexPage.Numbers, ((page + 1L) * IndexPage.Numbers) - 1), list);
            }
        }
    }

    private void Migrate(RecordRange range, MigrationList list)
    {
        var table = edit[range.Kind];
        foreach (var slot in table.SlotsIn(range).Where(slot => slot.IsLive).ToList())
        {
            var routing = edit.Routings[slot.Routing];
            if (
                list.ProviderOf(range.Kind, slot.Number, routing, long.MinValue, edit.State.Splits) is var spid
                && spid != routing.Spid
            )
            {
                table.Set(slot with { Routing = edit.Routings.Intern(routing with { Spid = spid }) });
                Count(range.Kind, slot, routing.Lrn);
                _newer += slot.StampMs > list.NewestMs ? 1 : 0;
            }
        }

        if (edit.IsBulk)
        {
            table.ClosePages();
        }
    }

    private void Count(RecordKind kind, in Slot slot, Lrn lrn)
    {
        _moved[(int)kind]++;
        if (kind is RecordKind.SubscriptionVersion or RecordKind.Block)
        {
            var counts = _byLrn.GetValueOrDefault(lrn) ?? new(lrn, 0, 0, 0);
            _byLrn[lrn] =
                kind == RecordKind.Block ? counts with { Blocks = counts.Blocks + 1 }
                : slot.LnpType == LnpType.Pool ? counts with { PooledVersions = counts.PooledVersions + 1 }
                : counts with { SubscriptionVersions = counts.SubscriptionVersions + 1 };
        }
    }
}
