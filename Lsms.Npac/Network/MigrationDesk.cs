using Lsms.Npac.Broadcasts;
using Lsms.Npac.State;
using Lsms.Store.Bdd;

namespace Lsms.Npac;

/// <summary>SPID migrations. The records that move are not broadcast: each LSMS changes its own.</summary>
public sealed class MigrationDesk
{
    private readonly NpacState _npac;

    internal MigrationDesk(NpacState npac) => _npac = npac;

    /// <summary>Passes a code that has no pending ports, NPA-NXX-Xs or blocks to another provider, and notifies the LSMSs that take it.</summary>
    public void MigrateOnline(string npaNxx, string to) =>
        _npac.Run(() =>
        {
            var code = _npac.Require(RecordKey.For(NpaNxx.Parse(npaNxx), null));
            Refusal.Unless(_npac.Tunables.AllowsOnlineMigration, Refusal.NotAllowed, "The region does not allow this.");
            Refusal.Unless(
                !_npac
                    .Within(NpaNxx.Parse(npaNxx))
                    .Any(entry => entry.IsPendingLike || entry is { Phase: Phase.InForce, Record: not SubscriptionVersion }),
                Refusal.InUse,
                $"{npaNxx} has pending ports, NPA-NXX-Xs or blocks."
            );
            var change = new MigrationChange(
                code.Key,
                code.Holder,
                _npac.Require(RecordKey.For(Spid.Parse(to))).Holder,
                _npac.Clock.Tick()
            );
            Move(code, change.NewSpid);
            Broadcast.Announce(_npac, new Download([change]) { SentAt = change.Time });
        });

    /// <summary>Passes LRNs, codes and NPA-NXX-Xs to another provider, and writes the SMURF files that tell the LSMSs.</summary>
    /// <param name="folder">Where the files go.</param>
    /// <param name="from">The old provider.</param>
    /// <param name="to">The new provider.</param>
    /// <param name="values">The LRNs, NPA-NXXs and NPA-NXX-Xs, which their lengths tell apart.</param>
    public IReadOnlyList<string> MigrateByFiles(string folder, string from, string to, params string[] values) =>
        _npac.Run(() =>
        {
            var (oldSpid, newSpid) = (Spid.Parse(from), _npac.Require(RecordKey.For(Spid.Parse(to))).Holder);
            Entry[] entries =
            [
                .. values.Select(value =>
                    _npac.Require(
                        NpaNxx.TryParse(value, out var code) ? RecordKey.For(code, null)
                        : NpaNxxX.TryParse(value, out var pooled) ? RecordKey.For(pooled, null)
                        : RecordKey.For(Lrn.Parse(value), null)
                    )
                ),
            ];
            Refusal.Unless(
                Array.TrueForAll(entries, entry => entry.Holder == oldSpid),
                Refusal.NotAllowed,
                $"{from} does not hold all of these."
            );
            string? created = BddFileName.Write(_npac.Clock.NextWholeSecond());
            Array.ForEach(entries, entry => Move(entry, newSpid));
            Directory.CreateDirectory(folder);
            return entries
                .GroupBy(entry => entry.Key.Kind)
                .Select(kind =>
                {
                    string path = Path.Combine(
                        folder,
                        $"SIC-SMURF-{kind.Key.ToString().ToUpperInvariant()}.{oldSpid}.{newSpid}.{created}"
                    );
                    File.WriteAllText(
                        path,
                        string.Concat(kind.Select(entry => $"{oldSpid}|{newSpid}|{RecordKey.Format(kind.Key, entry.Number)}\r"))
                    );
                    return path;
                })
                .ToArray();
        });

    private void Move(Entry moved, Spid to)
    {
        var along = moved.Record switch
        {
            LrnRecord lrn => _npac.Routes().Where(entry => ((RoutingRecord)entry.Record).Routing.Lrn == lrn.Lrn),
            NpaNxxRecord code => _npac
                .Within(code.NpaNxx)
                .Where(entry => entry.Record is NpaNxxXRecord or RoutingRecord { Routing.Lrn.IsPseudo: true }),
            _ => [],
        };
        foreach (var entry in along.Where(entry => entry.Holder == moved.Holder).Append(moved).ToList())
        {
            entry.Record = entry.Record is RoutingRecord route
                ? route with
                {
                    Routing = route.Routing with { Spid = to },
                }
                : (NetworkRecord)entry.Record with
                {
                    Spid = to,
                };
        }
    }
}
