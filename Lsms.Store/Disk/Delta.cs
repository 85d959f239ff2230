namespace Lsms.Store.Disk;

/// <summary>A new version of a document as edits to the old: runs of "copy so much, insert these bytes, move so far in the old".</summary>
internal static class Delta
{
    private const int AnchorBytes = 16;
    private const int MaxShift = 128;

    /// <summary>Gives null if the edits would take more than a quarter of the document.</summary>
    public static byte[]? TryCreate(ReadOnlySpan<byte> before, ReadOnlySpan<byte> after, ByteWriter writer)
    {
        writer.Clear();
        writer.Number(after.Length);
        for (int from = 0, to = 0; to < after.Length;)
        {
            int same = before[from..].CommonPrefixLength(after[to..]);
            (from, to) = (from + same, to + same);

            // Insert until the two agree again, nearby.
            int low = Math.Max(0, from - MaxShift),
                inserted = 0,
                found = -1;
            for (; to + inserted + AnchorBytes <= after.Length && inserted <= after.Length / 4; inserted += AnchorBytes / 2)
            {
                var anchor = after.Slice(to + inserted, AnchorBytes);
                found = before[Math.Min(before.Length, from + inserted)..].StartsWith(anchor)
                    ? from + inserted - low
                    : before[low..Math.Min(before.Length, from + inserted + MaxShift)].IndexOf(anchor);
                if (found >= 0)
                {
                    break;
                }
            }

            (inserted, from) = found < 0 ? (after.Length - to, 0) : (inserted, low + found);

            // The anchor may have been found a few bytes late.
            while (inserted > 0 && from > 0 && before[from - 1] == after[to + inserted - 1])
            {
                (inserted, from) = (inserted - 1, from - 1);
            }

            writer.Number(same);
            writer.Bytes(after.Slice(to, inserted));
            writer.Number(from);
            to += inserted;
            if (writer.Length > after.Length / 4)
            {
                return null;
            }
        }

        return writer.Written.ToArray();
    }

    public static int LengthAfter(ReadOnlyMemory<byte> delta) => new ByteReader(delta).Int();

    /// <summary>Writes the new version to the start of a buffer, and gives that part of it.</summary>
    public static Span<byte> Apply(ReadOnlySpan<byte> before, ReadOnlyMemory<byte> delta, Span<byte> buffer)
    {
        var reader = new ByteReader(delta);
        var whole = buffer[..reader.Int()];
        var after = whole;
        for (int from = 0; !reader.AtEnd; from = reader.Int())
        {
            int same = reader.Int();
            var inserted = reader.Bytes().Span;
            before.Slice(from, same).CopyTo(after);
            inserted.CopyTo(after[same..]);
            after = after[(same + inserted.Length)..];
        }

        return whole;
    }
}
