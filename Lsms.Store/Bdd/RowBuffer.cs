using System.Runtime.InteropServices;
using Lsms.Store.Disk;

namespace Lsms.Store.Bdd;

/// <summary>Rows, and the details that they point into.</summary>
internal sealed class RowBuffer
{
    private readonly List<BddRow> _rows = [];

    public Span<BddRow> Rows => CollectionsMarshal.AsSpan(_rows);

    public int Count => _rows.Count;

    public ByteWriter Details { get; } = new();

    public ReadOnlyMemory<byte> DetailsOf(in BddRow row) =>
        row.DetailsLength == 0 ? default : Details.Slice(row.DetailsStart, row.DetailsLength);

    /// <summary>Adds a row whose details are already in <see cref="Details"/>.</summary>
    public void Add(in BddRow row) => _rows.Add(row);

    /// <summary>Copies rows from another buffer.</summary>
    public void Add(ReadOnlySpan<BddRow> rows, RowBuffer from)
    {
        _rows.AddRange(rows);
        if (from.Details.Length > 0)
        {
            foreach (ref var row in Rows[^rows.Length..])
            {
                var details = from.DetailsOf(row).Span;
                row.DetailsStart = Details.Length;
                Details.Raw(details);
            }
        }
    }

    /// <summary>Empties the buffer, and makes room for rows that the caller fills in.</summary>
    public void Reset(int count = 0)
    {
        CollectionsMarshal.SetCount(_rows, count);
        Details.Clear();
    }
}
