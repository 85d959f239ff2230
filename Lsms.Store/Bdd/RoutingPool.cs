using System.Collections.Concurrent;

namespace Lsms.Store.Bdd;

/// <summary>Numbers the distinct routings of a file while several threads parse it.</summary>
internal sealed class RoutingPool
{
    private readonly ConcurrentDictionary<Key, int> _numbers = [];
    private readonly List<Routing> _routings = [];

    public Routing this[int number]
    {
        get
        {
            lock (_routings)
            {
                return _routings[number];
            }
        }
    }

    public int Count => _numbers.Count;

    public int NumberOf(Lrn lrn, Spid spid, ReadOnlySpan<DpcSsn> pairs)
    {
        var key = new Key(lrn.Value, spid.Number, pairs[0].Bits, pairs[1].Bits, pairs[2].Bits, pairs[3].Bits, pairs[4].Bits);
        if (!_numbers.TryGetValue(key, out int number))
        {
            lock (_routings)
            {
                number = _numbers.GetOrAdd(key, _routings.Count);
                if (number == _routings.Count)
                {
                    _routings.Add(
                        new(lrn, spid)
                        {
                            Class = pairs[0],
                            Lidb = pairs[1],
                            Isvm = pairs[2],
                            Cnam = pairs[3],
                            Wsmsc = pairs[4],
                        }
                    );
                }
            }
        }

        return number;
    }

    private readonly record struct Key(long Lrn, int Spid, long Class, long Lidb, long Isvm, long Cnam, long Wsmsc);
}
