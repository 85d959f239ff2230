using Lsms.Store.Disk;

namespace Lsms.Store.Pages;

/// <summary>Each distinct routing of a region, stored once and named by a number.</summary>
/// <remarks>
/// Readers share <see cref="Routings"/>. Filling a free place is safe, as no page that they can see names it; anything
/// else is done to a copy.
/// </remarks>
internal sealed class RoutingTable
{
    private const int ChunkRoutings = 128;
    private const int MinSweep = 1024;

    private readonly Dictionary<Routing, int> _numbers = [];
    private readonly PriorityQueue<int, int> _free = new();
    private readonly SortedSet<int> _unsavedChunks = [];
    private int _sweepAt = MinSweep;

    public Routing?[] Routings { get; private set; } = new Routing[ChunkRoutings];

    public int Count { get; private set; } = Slot.FirstRouting;

    public bool NeedsSweep => _numbers.Count >= _sweepAt;

    public Routing this[int number] => Routings[number] ?? throw StoreException.Damaged($"routing {number} is missing");

    public static RoutingTable Read(DocumentStore documents, Region region, int count)
    {
        var table = new RoutingTable { Count = count, Routings = new Routing[((count / ChunkRoutings) + 1) * ChunkRoutings] };
        for (int chunk = 0; count > Slot.FirstRouting && chunk * ChunkRoutings < count; chunk++)
        {
            var reader = new ByteReader(documents.ReadExisting(DocumentKey.Routings(region, chunk)).Payload);
            while (!reader.AtEnd)
            {
                table.Routings[(chunk * ChunkRoutings) + reader.Byte()] = Read(reader);
            }
        }

        table.Reindex();
        return table;
    }

    public static Routing Read(ByteReader reader) =>
        new(new Lrn(reader.Number()), new Spid(reader.Int()))
        {
            Class = new() { Bits = reader.Number() },
            Lidb = new() { Bits = reader.Number() },
            Isvm = new() { Bits = reader.Number() },
            Cnam = new() { Bits = reader.Number() },
            Wsmsc = new() { Bits = reader.Number() },
        };

    public static void Write(ByteWriter writer, Routing r)
    {
        foreach (
            long part in (ReadOnlySpan<long>)
                [r.Lrn.Value, r.Spid.Number, r.Class.Bits, r.Lidb.Bits, r.Isvm.Bits, r.Cnam.Bits, r.Wsmsc.Bits]
        )
        {
            writer.Number(part);
        }
    }

    public int Intern(Routing routing)
    {
        if (!_numbers.TryGetValue(routing, out int number))
        {
            number = _free.Count > 0 ? _free.Dequeue() : Count++;
            if (number == Routings.Length)
            {
                Routings = [.. Routings, .. new Routing[number]];
            }

            Routings[number] = routing;
            _numbers[routing] = number;
            _unsavedChunks.Add(number / ChunkRoutings);
        }

        return number;
    }

    /// <summary>Frees the routings that no page uses. Their documents keep them until the places are filled again.</summary>
    public void Sweep(IEnumerable<PageTree> tables)
    {
        var used = new Routing?[Routings.Length];
        foreach (var (_, index) in tables.SelectMany(table => table.Between()))
        {
            for (int i = 0, count = index.Count; i < count; i++)
            {
                int number = index.Entry(i).Routing;
                used[number] = Routings[number];
            }
        }

        Routings = used;
        Reindex();
        _sweepAt = MinSweep + (2 * _numbers.Count);
    }

    public IEnumerable<Document> Unsaved(Region region, ByteWriter writer) =>
        _unsavedChunks.Select(chunk =>
        {
            writer.Clear();
            for (int place = 0; place < ChunkRoutings; place++)
            {
                if (Routings[(chunk * ChunkRoutings) + place] is { } routing)
                {
                    writer.Byte(place);
                    Write(writer, routing);
                }
            }

            return Document.Create(DocumentKey.Routings(region, chunk), writer.Written);
        });

    public void MarkSaved() => _unsavedChunks.Clear();

    private void Reindex()
    {
        _numbers.Clear();
        _free.Clear();
        for (int number = Slot.FirstRouting; number < Count; number++)
        {
            if (Routings[number] is { } routing)
            {
                _numbers.TryAdd(routing, number);
            }
            else
            {
                _free.Enqueue(number, number);
            }
        }
    }
}
