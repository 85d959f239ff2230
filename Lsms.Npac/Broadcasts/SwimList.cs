using Lsms.Npac.State;

namespace Lsms.Npac.Broadcasts;

/// <summary>What one LSMS missed of one data type. Entries leave only when the action id of their answer is echoed.</summary>
internal sealed class SwimList
{
    private readonly List<Item> _items = [];
    private (int ActionId, int Count, DateTimeOffset Time)? _offered;

    public int Count => _items.Count;

    /// <summary>The time of the earliest change that did not fit.</summary>
    public DateTimeOffset? StopTime { get; set; }

    public void Add(Delivery delivery, int maximum)
    {
        foreach (
            var item in delivery.Entries.Length == 0
                ? [new(null, delivery.Message)]
                : delivery.Entries.Select(entry => new Item(entry, null))
        )
        {
            if (_items.Count < maximum && StopTime is null)
            {
                _items.Add(item);
            }
            else
            {
                StopTime = StopTime < delivery.Time ? StopTime : delivery.Time;
            }
        }
    }

    public List<Item> Offer(int actionId, int maximum, DateTimeOffset now)
    {
        _offered = (actionId, Math.Min(maximum, _items.Count), now);
        return _items.GetRange(0, _offered.Value.Count);
    }

    public void Acknowledge(int actionId, Outbox outbox)
    {
        var offered =
            _offered is { } last && last.ActionId == actionId
                ? last
                : throw Refusal.Because(Refusal.WrongActionId, "That is not the action id of the last answer.");
        var items = _items.GetRange(0, offered.Count);
        _items.RemoveRange(0, offered.Count);
        _offered = offered with { Count = 0 };
        foreach (var entry in items.Select(item => item.Entry).OfType<Entry>())
        {
            outbox.Confirm(entry, offered.Time);
        }
    }

    /// <summary>A record, or else a notification or migration.</summary>
    internal sealed record Item(Entry? Entry, Message? Announcement);
}
