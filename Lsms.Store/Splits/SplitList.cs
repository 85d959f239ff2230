using Lsms.Store.Disk;

namespace Lsms.Store.Splits;

/// <summary>
/// The splits of a region. A split's SVs and blocks are stored under the new code from the moment it is entered, so that
/// nothing has to run when permissive dialing starts or ends: the clock only decides which code finds them.
/// </summary>
internal sealed class SplitList
{
    private readonly Dictionary<int, NpaSplit[]> _byCode;

    public SplitList(IEnumerable<NpaSplit> splits)
    {
        All = [.. splits.OrderBy(split => (split.Start, split.OldCode.Value))];
        _byCode = All.SelectMany(split => new[] { (Code: split.OldCode.Value, split), (Code: split.NewCode.Value, split) })
            .GroupBy(pair => pair.Code, pair => pair.split)
            .ToDictionary(group => group.Key, group => group.ToArray());
    }

    public static SplitList None { get; } = new([]);

    public NpaSplit[] All { get; }

    /// <summary>How many numbers of this kind a code has; 0 for the kinds that a split leaves alone.</summary>
    public static long PerCode(RecordKind kind) =>
        kind switch
        {
            RecordKind.SubscriptionVersion => 10_000,
            RecordKind.Block => 10,
            _ => 0,
        };

    public static RecordRange RangeOf(RecordKind kind, NpaNxx code) =>
        new(kind, code.Value * PerCode(kind), ((code.Value + 1) * PerCode(kind)) - 1);

    public static long Move(RecordKind kind, long number, NpaNxx code) => (code.Value * PerCode(kind)) + (number % PerCode(kind));

    public static NpacRecord Renumber(NpacRecord record, long number) =>
        record switch
        {
            SubscriptionVersion sv when sv.Tn.Value != number => sv with { Tn = new(number) },
            NumberPoolBlock block when block.NpaNxxX.Value != number => block with { NpaNxxX = new((int)number) },
            _ => record,
        };

    public static SplitList Read(ByteReader reader) =>
        new(
            reader.List(() =>
                new NpaSplit(
                    new(reader.Int()),
                    new(reader.Int()),
                    DateTimeOffset.FromUnixTimeSeconds(reader.Number()),
                    DateTimeOffset.FromUnixTimeSeconds(reader.Number())
                )
            )
        );

    public void Write(ByteWriter writer) => writer.List(All, split =>
        {
            writer.Number(split.OldCode.Value);
            writer.Number(split.NewCode.Value);
            writer.Number(split.Start.ToUnixTimeSeconds());
            writer.Number(split.End.ToUnixTimeSeconds());
        });

    public NpaSplit[] Of(RecordKind kind, long number) =>
        All.Length > 0 && PerCode(kind) > 0 && _byCode.TryGetValue((int)(number / PerCode(kind)), out var splits) ? splits : [];

    /// <summary>Where a number, as it was used at some time, is stored. After the end, the old code is a code like any other.</summary>
    public long Stored(RecordKind kind, long number, DateTimeOffset time)
    {
        foreach (var split in Of(kind, number))
        {
            if (split.OldCode.Value == number / PerCode(kind) && time < split.End)
            {
                return Stored(kind, Move(kind, number, split.NewCode), time > split.Start ? time : split.Start);
            }
        }

        return number;
    }

    /// <summary>The number that the NPAC shows at some time for a stored one: the old one until permissive dialing starts.</summary>
    public long Shown(RecordKind kind, long stored, DateTimeOffset time)
    {
        foreach (var split in Of(kind, stored))
        {
            if (split.NewCode.Value == stored / PerCode(kind) && time < split.Start)
            {
                return Shown(kind, Move(kind, stored, split.OldCode), time);
            }
        }

        return stored;
    }

    /// <summary>Where the record that a number finds at some time is stored; null for a new code that does not work yet.</summary>
    public long? Dialed(RecordKind kind, long number, DateTimeOffset time)
    {
        foreach (var split in Of(kind, number))
        {
            if (split.NewCode.Value == number / PerCode(kind) && time < split.Start)
            {
                return null;
            }
        }

        return Stored(kind, number, time);
    }

    /// <summary>Every number that finds a stored one at some time: during permissive dialing, both the old and the new.</summary>
    public IEnumerable<long> DialedAs(RecordKind kind, long stored, DateTimeOffset time) =>
        Of(kind, stored) is []
            ? [stored]
            : All.Select(split => Move(kind, stored, split.OldCode))
                .Append(stored)
                .Distinct()
                .Where(number => Dialed(kind, number, time) == stored);

    /// <summary>The first part of a range within which all numbers are stored alike: in one split code, or in none.</summary>
    public RecordRange FirstPart(RecordRange range)
    {
        long perCode = PerCode(range.Kind);
        long next =
            perCode == 0
                ? long.MaxValue
                : _byCode
                    .Keys.SelectMany(code => new[] { code * perCode, (code + 1) * perCode })
                    .Where(edge => edge > range.First)
                    .Append(long.MaxValue)
                    .Min();
        return new(range.Kind, range.First, Math.Min(range.Last, next - 1));
    }
}
