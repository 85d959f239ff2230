using Lsms.Store.Disk;
using Lsms.Store.Splits;

namespace Lsms.Store.Tables;

/// <summary>For each number, the time of the newest full file that covered it. Anything older is already in that file.</summary>
internal sealed class Coverage
{
    private readonly Run[] _runs;

    private Coverage(Run[] runs) => _runs = runs;

    public static Coverage None { get; } = new([]);

    /// <summary>The lowest and the highest number covered, if any is.</summary>
    public long[] Ends => _runs is [] ? [] : [_runs[0].First, _runs[^1].Last];

    public static Coverage Read(ByteReader reader) =>
        new(reader.List(() => new Run(reader.Number(), reader.Number(), reader.Number())));

    public void Write(ByteWriter writer) => writer.List(_runs, run =>
        {
            writer.Number(run.First);
            writer.Number(run.Last);
            writer.Number(run.StampMs);
        });

    /// <summary>The time for a number, or 0.</summary>
    public long At(long number)
    {
        for (int low = 0, high = _runs.Length - 1; low <= high;)
        {
            int middle = (low + high) / 2;
            if (number >= _runs[middle].First && number <= _runs[middle].Last)
            {
                return _runs[middle].StampMs;
            }

            (low, high) = number < _runs[middle].First ? (low, middle - 1) : (middle + 1, high);
        }

        return 0;
    }

    public Coverage With(RecordRange range, long stampMs)
    {
        long[] edges =
        [
            .. _runs.SelectMany(run => new[] { run.First, run.Last + 1 }).Union([range.First, range.Last + 1]).Order(),
        ];
        var runs = new List<Run>();
        foreach (var (first, next) in edges.Zip(edges.Skip(1)))
        {
            long time = Math.Max(At(first), first >= range.First && first <= range.Last ? stampMs : 0);
            if (runs is [.., var before] && before.StampMs == time && before.Last + 1 == first)
            {
                runs[^1] = before with { Last = next - 1 };
            }
            else if (time > 0)
            {
                runs.Add(new(first, next - 1, time));
            }
        }

        return new([.. runs]);
    }

    /// <summary>Lets the files from before some time that covered one code cover another too.</summary>
    public Coverage WithCopy(RecordKind kind, NpaNxx from, NpaNxx to, DateTimeOffset before)
    {
        if (SplitList.PerCode(kind) == 0)
        {
            return this;
        }

        var source = SplitList.RangeOf(kind, from);
        return _runs
            .Where(run => run.First <= source.Last && run.Last >= source.First && run.StampMs < before.ToUnixTimeMilliseconds())
            .Aggregate(this, (coverage, run) => coverage.With(new(kind, Moved(run.First), Moved(run.Last)), run.StampMs));

        long Moved(long number) => SplitList.Move(kind, Math.Clamp(number, source.First, source.Last), to);
    }

    public bool Covers(RecordRange range) =>
        _runs.Sum(run => Math.Max(0, Math.Min(run.Last, range.Last) - Math.Max(run.First, range.First) + 1))
        == range.Last - range.First + 1;

    private readonly record struct Run(long First, long Last, long StampMs);
}
