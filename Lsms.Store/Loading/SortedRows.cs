using System.Runtime.InteropServices;
using Lsms.Store.Bdd;
using Lsms.Store.Disk;
using Lsms.Store.Pages;

namespace Lsms.Store.Loading;

/// <summary>
/// Gives the rows of a file page by page, whatever their order and number, in bounded memory: it writes sorted runs to a
/// scratch file and merges them.
/// </summary>
internal sealed class SortedRows(IStoreFile scratch, int runRows)
{
    public const int DefaultRunRows = 1 << 20;

    private const int RunDetailsBytes = 32 << 20;
    private const int BlockRows = 2048;
    private const int BlockDetailsBytes = 128 << 10;

    private readonly List<List<Block>> _runs = [];
    private readonly RowBuffer _block = new();
    private RowBuffer _unsorted = new();
    private long _lastNumber = long.MaxValue;

    public long Count { get; private set; }

    public void Add(RowBuffer rows)
    {
        Count += rows.Count;
        if (_unsorted.Count == 0 && Continues(rows.Rows))
        {
            // A file in TN order is one run, and is never sorted.
            WriteBlock(rows);
            return;
        }

        _unsorted.Add(rows.Rows, rows);
        if (_unsorted.Count >= runRows || _unsorted.Details.Length >= RunDetailsBytes)
        {
            WriteRun();
        }
    }

    public void Finish()
    {
        WriteRun();
        _unsorted = new();
    }

    /// <summary>Each buffer is valid until the next is asked for. Its rows are in no order.</summary>
    public IEnumerable<(int Page, RowBuffer Rows)> Pages()
    {
        var heads = new PriorityQueue<RunReader, int>(
            _runs.Select(run => new RunReader(scratch, run)).Select(run => (run, run.Page))
        );
        var rows = new RowBuffer();
        while (heads.TryPeek(out _, out int page) && page != int.MaxValue)
        {
            rows.Reset();
            while (heads.TryPeek(out var run, out int next) && next == page)
            {
                run.TakePage(rows);
                heads.DequeueEnqueue(run, run.Page);
            }

            yield return (page, rows);
        }
    }

    private bool Continues(ReadOnlySpan<BddRow> rows)
    {
        long last = _runs.Count == 0 ? 0 : _lastNumber;
        foreach (ref readonly var row in rows)
        {
            if (row.Number < last)
            {
                return false;
            }

            last = row.Number;
        }

        return true;
    }

    private void WriteRun()
    {
        if (_unsorted.Count == 0)
        {
            return;
        }

        _runs.Add([]);
        foreach (int index in PageOrder.Of(_unsorted.Rows))
        {
            _block.Add(_unsorted.Rows.Slice(index, 1), _unsorted);
            if (_block.Count == BlockRows || _block.Details.Length >= BlockDetailsBytes)
            {
                WriteBlock(_block);
                _block.Reset();
            }
        }

        WriteBlock(_block);
        _block.Reset();
        _unsorted.Reset();
    }

    private void WriteBlock(RowBuffer rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        if (_runs.Count == 0)
        {
            _runs.Add([]);
        }

        var bytes = MemoryMarshal.AsBytes(rows.Rows);
        var block = new Block(scratch.Length, rows.Count, rows.Details.Length);
        scratch.Write(bytes, block.Offset);
        scratch.Write(rows.Details.Written, block.Offset + bytes.Length);
        _runs[^1].Add(block);
        _lastNumber = rows.Rows[^1].Number;
    }

    private readonly record struct Block(long Offset, int Rows, int DetailsBytes);

    private sealed class RunReader
    {
        private readonly IStoreFile _scratch;
        private readonly Queue<Block> _blocks;
        private readonly RowBuffer _rows = new();
        private int _next;

        public RunReader(IStoreFile scratch, List<Block> blocks)
        {
            (_scratch, _blocks) = (scratch, new(blocks));
            ReadBlock();
        }

        public int Page => _next < _rows.Count ? IndexPage.PageOf(_rows.Rows[_next].Number) : int.MaxValue;

        public void TakePage(RowBuffer into)
        {
            var rest = _rows.Rows[_next..];
            long nextPage = (Page + 1L) * IndexPage.Numbers;
            int count = 0;
            while (count < rest.Length && rest[count].Number < nextPage)
            {
                count++;
            }

            into.Add(rest[..count], _rows);
            _next += count;
            if (_next == _rows.Count)
            {
                ReadBlock();
            }
        }

        private void ReadBlock()
        {
            if (_blocks.TryDequeue(out var block))
            {
                _rows.Reset(block.Rows);
                int read = _scratch.Read(MemoryMarshal.AsBytes(_rows.Rows), block.Offset);
                _scratch.Read(_rows.Details.Take(block.DetailsBytes), block.Offset + read);
                _next = 0;
            }
        }
    }
}
