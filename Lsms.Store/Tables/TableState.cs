using Lsms.Store.Disk;
using Lsms.Store.Pages;

namespace Lsms.Store.Tables;

/// <summary>One kind of record in one region, as of one commit.</summary>
internal sealed record TableState
{
    public PageTree Pages { get; init; } = PageTree.Empty;

    public long LiveCount { get; init; }

    /// <summary>The sum of <see cref="DigestOf"/> over all pages. It shows a page that damage has hidden.</summary>
    public long Digest { get; init; }

    public Coverage Coverage { get; init; } = Coverage.None;

    /// <summary>The time of the newest history that was let go. A change from before it cannot be judged.</summary>
    public long ForgottenMs { get; init; }

    /// <summary>The time of the newest change applied.</summary>
    public long NewestMs { get; init; }

    /// <summary>The latest time in any file loaded, in its name or its rows.</summary>
    public long NewestFileMs { get; init; }

    /// <summary>The same, of the files that were ahead of the clock when they were loaded.</summary>
    public long FutureFileMs { get; init; }

    public RecoveryCursor? Cursor { get; init; }

    public static long DigestOf(int page, IndexPage index) =>
        (long)((((ulong)page << 38) + ((ulong)index.Generation << 10) + (ulong)index.Count) * 0x9E37_79B9_7F4A_7C15 >> 24);

    public static TableState Read(ByteReader reader) =>
        new()
        {
            LiveCount = reader.Number(),
            Digest = reader.Number(),
            Coverage = Coverage.Read(reader),
            ForgottenMs = reader.Number(),
            NewestMs = reader.Number(),
            NewestFileMs = reader.Number(),
            FutureFileMs = reader.Number(),
            Cursor = ReadCursor(reader),
        };

    public static RecoveryCursor? ReadCursor(ByteReader reader) =>
        reader.Byte() is > 0 and var gap
            ? new(DateTimeOffset.FromUnixTimeMilliseconds(reader.Number()), (CursorGap)(gap - 1))
            : null;

    public static void WriteCursor(ByteWriter writer, RecoveryCursor? cursor)
    {
        writer.Byte((int?)cursor?.Gap + 1 ?? 0);
        if (cursor is { Time: var time })
        {
            writer.Number(time.ToUnixTimeMilliseconds());
        }
    }

    public void Write(ByteWriter writer)
    {
        writer.Number(LiveCount);
        writer.Number(Digest);
        Coverage.Write(writer);
        writer.Number(ForgottenMs);
        writer.Number(NewestMs);
        writer.Number(NewestFileMs);
        writer.Number(FutureFileMs);
        WriteCursor(writer, Cursor);
    }
}
