using Lsms.Store.Disk;

namespace Lsms.Store.Pages;

/// <summary>Converts between records and slots.</summary>
internal static class SlotMapper
{
    public static Routing RoutingOf(NpacRecord record) =>
        record switch
        {
            RoutingRecord r => r.Routing,
            NetworkRecord r => new(Lrn.Pseudo, r.Spid),
            _ => new(Lrn.Pseudo, default),
        };

    public static Slot ToSlot(NpacRecord record, int routing, long stampMs)
    {
        var key = record.Key;
        var details = new ByteWriter(capacity: 0);
        for (var field = RecordField.EndUserLocationValue; field <= RecordField.ProviderName; field++)
        {
            if (RecordFields.Get(record, field) is { } text)
            {
                details.Byte((int)field);
                details.Text(text);
            }
        }

        return new Slot
        {
            Number = key.Number.GetValueOrDefault(),
            Id = key.Id.GetValueOrDefault(),
            Routing = routing,
            StampMs = stampMs,
            BornSeconds = NpacTime.Seconds(RecordFields.BirthOf(record) ?? DateTimeOffset.UnixEpoch),
            Flags = Slot.ToFlags(record.DownloadReason, (record as SubscriptionVersion)?.LnpType ?? default),
            Type = (byte)(((int?)(record as RoutingRecord)?.SvType ?? (int?)(record as ServiceProvider)?.Type ?? -1) + 1),
            Details = details.Written.ToArray(),
        };
    }

    public static NpacRecord ToRecord(RecordKind kind, in Slot slot, Routing routing)
    {
        var record = Bare(kind, slot, routing);
        if (!slot.Details.IsEmpty)
        {
            for (var reader = new ByteReader(slot.Details); !reader.AtEnd;)
            {
                record = RecordFields.Set(record, (RecordField)reader.Byte(), reader.Text());
            }
        }

        return slot.Reason == default ? record : record with { DownloadReason = slot.Reason };
    }

    private static NpacRecord Bare(RecordKind kind, in Slot slot, Routing routing)
    {
        var born = DateTimeOffset.FromUnixTimeSeconds(slot.BornSeconds);
        int? type = slot.Type == 0 ? null : slot.Type - 1;
        return kind switch
        {
            RecordKind.SubscriptionVersion => new SubscriptionVersion
            {
                Id = slot.Id,
                Tn = new(slot.Number),
                Routing = routing,
                ActivationTime = born,
                SvType = (SvType?)type,
                LnpType = slot.LnpType,
            },
            RecordKind.Block => new NumberPoolBlock
            {
                Id = slot.Id,
                NpaNxxX = new((int)slot.Number),
                Routing = routing,
                ActivationTime = born,
                SvType = (SvType?)type,
            },
            RecordKind.NpaNxx => new NpaNxxRecord
            {
                Id = slot.Id,
                NpaNxx = new((int)slot.Number),
                Spid = routing.Spid,
                CreationTime = born,
                EffectiveTime = DateTimeOffset.UnixEpoch,
            },
            RecordKind.NpaNxxX => new NpaNxxXRecord
            {
                Id = slot.Id,
                NpaNxxX = new((int)slot.Number),
                Spid = routing.Spid,
                CreationTime = born,
                EffectiveTime = DateTimeOffset.UnixEpoch,
            },
            RecordKind.Lrn => new LrnRecord
            {
                Id = slot.Id,
                Lrn = new(slot.Number),
                Spid = routing.Spid,
                CreationTime = born,
            },
            _ => new ServiceProvider
            {
                Spid = new((int)slot.Number),
                Name = "",
                Type = (ProviderType?)type,
            },
        };
    }
}
