using Lsms.Npac.Network;
using Lsms.Npac.State;
using Lsms.Store.Splits;

namespace Lsms.Npac;

/// <summary>NPA splits. The NPAC broadcasts only network data for them: each LSMS must be told of a split apart.</summary>
public sealed class SplitDesk
{
    private readonly NpacState _npac;
    private readonly NetworkRules _rules;

    internal SplitDesk(NpacState npac) => (_npac, _rules) = (npac, new(npac));

    /// <summary>Enters a split, before or during permissive dialing. The new code and its NPA-NXX-Xs are created and broadcast.</summary>
    public void Add(NpaSplit split) =>
        _npac.Run(() =>
        {
            var (old, now) = ((NpaNxxRecord)_npac.Require(RecordKey.For(split.OldCode, null)).Record, _npac.Clock.Wall);
            Refusal.Unless(split.End > now, Refusal.InvalidValue, "Permissive dialing has already ended.");
            Refusal.Unless(
                !_npac.Splits.Exists(other => other.OldCode == split.OldCode || other.NewCode == split.OldCode),
                Refusal.InUse,
                $"{split.OldCode} is in another split."
            );
            var code = old with
            {
                NpaNxx = split.NewCode,
                EffectiveTime = split.Start > now ? split.Start : now,
                ModifiedTime = null,
            };
            _rules.CheckCreate(code);
            _rules.Create(code);
            _npac.Splits.Add(split);
            foreach (var pooled in NpaNxxXsOf(split.OldCode).Select(entry => (NpaNxxXRecord)entry.Record))
            {
                var twin = _rules.WithTwin(pooled.NpaNxxX, pooled.EffectiveTime)[1];
                _rules.Create(pooled with { NpaNxxX = twin.Value, EffectiveTime = twin.EffectiveTime });
            }

            When(split, split.Start, () => Renumber(split.OldCode, split.NewCode));
            When(split, split.End, () => Close(split, split.OldCode));
        });

    /// <summary>Removes a code's split. During permissive dialing its SVs and blocks get their old numbers again.</summary>
    public void Remove(string oldCode) =>
        _npac.Run(() =>
        {
            var split = _npac.Splits.Find(split => split.OldCode == NpaNxx.Parse(oldCode))
                ?? throw Refusal.Because(Refusal.NotFound, $"{oldCode} is in no split.");
            Renumber(split.NewCode, split.OldCode);
            Close(split, split.NewCode);
        });

    private void When(NpaSplit split, DateTimeOffset time, Action action)
    {
        if (time <= _npac.Clock.Wall)
        {
            action();
            return;
        }

        _npac.Clock.At(time, () => (_npac.Splits.Exists(other => ReferenceEquals(other, split)) ? action : null)?.Invoke());
    }

    private List<Entry> NpaNxxXsOf(NpaNxx code) =>
        [.. _npac.Within(code).Where(entry => entry is { Record: NpaNxxXRecord, Phase: Phase.InForce })];

    private void Close(NpaSplit split, NpaNxx retired)
    {
        _npac.Splits.Remove(split);
        NpaNxxXsOf(retired)
            .Concat(new[] { _npac.InForce(RecordKey.For(retired, null)) }.OfType<Entry>())
            .ToList()
            .ForEach(_rules.Delete);
    }

    private void Renumber(NpaNxx from, NpaNxx to)
    {
        foreach (var entry in _npac.Within(from).Where(entry => entry.Record is RoutingRecord).ToList())
        {
            var kind = entry.Key.Kind;
            _npac[kind].Remove(entry);
            entry.Record = SplitList.Renumber(entry.Record, SplitList.Move(kind, entry.Number, to));
            _npac[kind].Add(entry);
        }

        // A code that has had its first port has had it under either NPA.
        if (
            _npac.InForce(RecordKey.For(from, null))?.Key.Id is { } id
            && _npac.LiveCodes.Contains(id)
            && _npac.InForce(RecordKey.For(to, null))?.Key.Id is { } twin
        )
        {
            _npac.LiveCodes.Add(twin);
        }
    }
}
