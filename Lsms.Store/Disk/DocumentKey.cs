namespace Lsms.Store.Disk;

/// <summary>The 64-bit keys of documents: 4 bits of type, 4 of region, and 55 that the type divides as it needs.</summary>
internal static class DocumentKey
{
    public const long Root = 1;
    public const long FeedHead = 2;
    public const long Subscribers = 3;
    public const long JournalHead = 4;
    public const long MaxSequence = (1L << 55) - 1;
    public const int MaxGeneration = (1 << 28) - 1;

    public static long Manifest(Region region) => Key(1, region, 0);

    public static long Routings(Region region, long chunk) => Key(2, region, chunk);

    public static long History(Region region, long segment) => Key(3, region, segment);

    public static long Page(Region region, RecordKind kind, int page, int generation) =>
        Key(4, region, ((long)kind << 52) | ((long)page << 28) | (uint)generation);

    public static long Feed(long firstPosition) => Key(5, 0, firstPosition);

    public static long Journal(long record) => Key(6, 0, record);

    public static (int Page, int Generation) SplitPage(long key) => ((int)(key >> 28) & 0xFF_FFFF, (int)key & MaxGeneration);

    private static long Key(long type, Region region, long rest) => (type << 59) | ((long)region << 55) | rest;
}
