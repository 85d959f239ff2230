using System.IO.Pipelines;
using System.Text;

namespace Lsms.Store.Bdd;

/// <summary>Turns a file as users have it into plain bytes: unzipped, not UTF-16, and without a byte-order mark.</summary>
internal static class BddInput
{
    private static readonly StreamPipeReaderOptions Buffers = new(bufferSize: 256 << 10);

    public static async Task<PipeReader> OpenAsync(Stream file, CancellationToken cancellationToken)
    {
        var reader = PipeReader.Create(file, Buffers);
        byte[] head = await PeekAsync(reader, cancellationToken).ConfigureAwait(false);
        if (head is [0x1F, 0x8B, ..])
        {
            reader = PipeReader.Create(new WholeGzipStream(reader.AsStream()), Buffers);
            head = await PeekAsync(reader, cancellationToken).ConfigureAwait(false);
        }

        Encoding? wide = head switch
        {
            [(byte)'P', (byte)'K', 3, 4] => throw new InvalidDataException(
                "it is a zip archive or a workbook; unpack it, or save it as text"
            ),
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => null,
        };

        // A byte-order mark, in any of these, is trimmed from the first field like a space.
        return wide is null
            ? reader
            : PipeReader.Create(Encoding.CreateTranscodingStream(reader.AsStream(), wide, Encoding.UTF8), Buffers);
    }

    private static async Task<byte[]> PeekAsync(PipeReader reader, CancellationToken cancellationToken)
    {
        var buffer = (await reader.ReadAtLeastAsync(4, cancellationToken).ConfigureAwait(false)).Buffer;
        byte[] head = System.Buffers.BuffersExtensions.ToArray(buffer.Slice(0, Math.Min(4, buffer.Length)));
        reader.AdvanceTo(buffer.Start);
        return head;
    }
}
