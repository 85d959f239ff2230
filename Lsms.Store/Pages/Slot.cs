namespace Lsms.Store.Pages;

/// <summary>What the store holds for one number, of any kind: a record in packed form, or the mark of a deleted one.</summary>
internal struct Slot
{
    /// <summary>Routing numbers below this mark a deleted record and give the reason.</summary>
    public const int FirstRouting = 3;

    public long Number;

    /// <summary>The NPAC's time, in Unix milliseconds, of the last whole record or of the delete.</summary>
    public long StampMs;

    public int Id;

    /// <summary>A number in the region's routing table. Network data uses it for the holder.</summary>
    public int Routing;

    /// <summary>The activation or creation time in Unix seconds; 0 if unknown.</summary>
    public uint BornSeconds;

    /// <summary>Three bits of download reason, then two of LNP type.</summary>
    public byte Flags;

    /// <summary>The SV type or provider type plus one; 0 if absent.</summary>
    public byte Type;

    /// <summary>The attributes that may differ for every record: field, length and UTF-8 text, by rising field.</summary>
    public ReadOnlyMemory<byte> Details;

    public readonly bool IsLive => Routing >= FirstRouting;

    public readonly DownloadReason Reason => (DownloadReason)(Flags & 7);

    public readonly LnpType LnpType => (LnpType)(Flags >> 3);

    public static byte ToFlags(DownloadReason reason, LnpType type = default) => (byte)((int)reason | ((int)type << 3));

    public static Slot Deleted(long number, int id, uint bornSeconds, long stampMs, DownloadReason reason) =>
        new()
        {
            Number = number,
            Id = id,
            BornSeconds = bornSeconds,
            StampMs = stampMs,
            Flags = ToFlags(reason),
            Routing = reason switch
            {
                DownloadReason.Delete => 0,
                DownloadReason.DeletePto => 1,
                _ => 2,
            },
        };

    /// <summary>The reason that a lookup gives for a routing number below <see cref="FirstRouting"/>; 0 for none.</summary>
    public static DownloadReason DeleteReasonOf(int routing) =>
        routing switch
        {
            0 => DownloadReason.Delete,
            1 => DownloadReason.DeletePto,
            _ => default,
        };
}
