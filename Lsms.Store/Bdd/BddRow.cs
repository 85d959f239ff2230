using System.Runtime.InteropServices;
using Lsms.Store.Pages;

namespace Lsms.Store.Bdd;

/// <summary>A parsed row: a <see cref="Slot"/> without references, so that millions can be sorted and spilled to disk.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct BddRow
{
    public long Number;

    /// <summary>The activity time in Unix milliseconds; 0 if the file has none.</summary>
    public long ActivityMs;

    public int Id;

    /// <summary>A number in the reader's <see cref="RoutingPool"/>; -1 for a delete.</summary>
    public int Routing;

    public uint BornSeconds;
    public int DetailsStart;
    public ushort DetailsLength;
    public byte Flags;
    public byte Type;

    public readonly Slot ToSlot(int routing, long stampMs, ReadOnlyMemory<byte> details) =>
        Routing < 0
            ? Slot.Deleted(Number, Id, BornSeconds, stampMs, (DownloadReason)(Flags & 7))
            : new Slot
            {
                Number = Number,
                StampMs = stampMs,
                Id = Id,
                Routing = routing,
                BornSeconds = BornSeconds,
                Flags = Flags,
                Type = Type,
                Details = details,
            };
}
