using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;

namespace Lsms.Store.Bdd;

/// <summary>Streams one file as pieces of whole lines, parses the pieces on all cores, and gives their rows in order.</summary>
internal sealed class BddFile
{
    private const int PieceBytes = 256 << 10;

    private static readonly int MaxInFlight = Math.Min(8, Environment.ProcessorCount + 1);

    private readonly BddReadOptions _options;
    private readonly Queue<(Task Done, RowParser Parser)> _inFlight = [];
    private BddShape? _shape;
    private long _records;

    public BddFile(string path, BddReadOptions options)
    {
        (Path, _options, Name) = (path, options, BddFileName.FromPath(path));
        if (!File.Exists(path))
        {
            throw new BddException(
                path,
                Directory.Exists(path) ? "it is a folder. Name the files in it." : "there is no such file."
            );
        }

        if (Migration.SmurfFile.IsNamedSo(path))
        {
            throw new BddException(path, "it is a SPID migration file. Apply it with migrate, not load.");
        }

        Kind = Name?.Range.Kind
            ?? options.Kind
            ?? throw new BddException(
                path,
                "its name is not <objects>.<created>.<start>.<end>, so its kind is unknown. Give it with --kind."
            );
        if (options.Kind is { } kind && kind != Kind)
        {
            throw new BddException(path, $"its name says it holds {Kind} records, but --kind says {kind}.");
        }
    }

    public string Path { get; }

    /// <summary>Null if the file was renamed.</summary>
    public BddFileName? Name { get; }

    public RecordKind Kind { get; }

    public RoutingPool Routings { get; } = new();

    public long BytesRead { get; private set; }

    /// <summary>Names the file in an error from reading it; null for any other error.</summary>
    public static BddException? Explain(string path, Exception e, long record) =>
        e switch
        {
            RowException => new(path, e.Message, record),
            InvalidDataException => new(path, $"{e.Message}.", innerException: e),
            IOException or UnauthorizedAccessException => new(path, $"it cannot be read. {e.Message}", innerException: e),
            _ => null,
        };

    /// <summary>Each buffer is valid until the next is asked for.</summary>
    public async IAsyncEnumerable<RowBuffer> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var file = Guard(() =>
            new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.Read, 0, FileOptions.SequentialScan)
        );
        var reader = await GuardAsync(BddInput.OpenAsync(file, cancellationToken)).ConfigureAwait(false);
        try
        {
            RowParser? spare = null;
            for (bool more = true; more || _inFlight.Count > 0;)
            {
                if (more && _inFlight.Count < MaxInFlight)
                {
                    more = await GuardAsync(StartPieceAsync(reader, spare, cancellationToken)).ConfigureAwait(false);
                    BytesRead = file.CanSeek ? file.Position : 0;
                    spare = null;
                }
                else
                {
                    spare = await FinishPieceAsync().ConfigureAwait(false);
                    yield return spare.Rows;
                }
            }
        }
        finally
        {
            await reader.CompleteAsync().ConfigureAwait(false);
        }
    }

    private async Task<bool> StartPieceAsync(PipeReader reader, RowParser? parser, CancellationToken cancellationToken)
    {
        var read = await reader.ReadAtLeastAsync(PieceBytes, cancellationToken).ConfigureAwait(false);
        var piece = read.Buffer.Slice(0, Math.Min(read.Buffer.Length, PieceBytes));
        bool isLast = read.IsCompleted && piece.Length == read.Buffer.Length;
        byte[] text = ArrayPool<byte>.Shared.Rent(PieceBytes + 1 + LineSplitter.Padding);
        piece.CopyTo(text);
        text[piece.Length] = (byte)'\r';

        // A piece without a line end is one record, and the splitter refuses it for its length.
        int lastEnd = isLast ? -1 : text.AsSpan(0, (int)piece.Length).LastIndexOfAny((byte)'\r', (byte)'\n');
        int end = lastEnd < 0 ? (int)piece.Length + 1 : lastEnd + 1;
        reader.AdvanceTo(piece.GetPosition(Math.Min(end, piece.Length)));

        int start = _shape is null ? ReadShape(text, end) : 0;
        if (_shape is not null)
        {
            parser ??= new RowParser(_shape, Routings);
            _inFlight.Enqueue((Task.Run(Parse, CancellationToken.None), parser));
        }

        return !isLast;

        void Parse()
        {
            parser.Parse(text, start, end);
            ArrayPool<byte>.Shared.Return(text);
        }
    }

    private async Task<RowParser> FinishPieceAsync()
    {
        var (done, parser) = _inFlight.Dequeue();
        try
        {
            await done.ConfigureAwait(false);
            _records += parser.Rows.Count;
            return parser;
        }
        catch (RowException e)
        {
            throw new BddException(Path, e.Message, _records + parser.Rows.Count + 1);
        }
    }

    /// <summary>Looks at the first line that is not blank, and returns where the records start.</summary>
    private int ReadShape(byte[] text, int end)
    {
        for (int start = 0, next; start < end; start = next)
        {
            var rest = text.AsSpan(start..end);
            byte separator = LineSplitter.SeparatorOf(rest[..rest.IndexOfAny((byte)'\r', (byte)'\n')]);
            var line = new LineSplitter(separator);
            next = line.Split(text, start);
            if (line.Count > 0)
            {
                _shape = new(
                    Name is { IsFull: true } ? Name.Range : RecordRange.All(Kind),
                    separator,
                    line.Fields(),
                    _options.Columns
                );
                _records = _shape.HasHeader ? 1 : 0;
                return _shape.HasHeader ? next : start;
            }
        }

        return end;
    }

    private T Guard<T>(Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception e) when (Explain(Path, e, 1) is { } explained)
        {
            throw explained;
        }
    }

    private async Task<T> GuardAsync<T>(Task<T> read)
    {
        try
        {
            return await read.ConfigureAwait(false);
        }
        catch (Exception e) when (Explain(Path, e, 1) is { } explained)
        {
            throw explained;
        }
    }
}
