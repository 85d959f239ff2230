namespace Lsms.Npac;

/// <summary>A clock that moves only when it is told to, and knows when its next timer is due.</summary>
internal sealed class TestClock(DateTimeOffset start) : TimeProvider
{
    private readonly Lock _lock = new();
    private readonly SortedSet<TestTimer> _timers = new(
        Comparer<TestTimer>.Create((a, b) => (a.Due, a.Order).CompareTo((b.Due, b.Order)))
    );
    private long _nowTicks = start.UtcTicks;
    private long _order;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override TimeZoneInfo LocalTimeZone => TimeZoneInfo.Utc;

    public override DateTimeOffset GetUtcNow() => new(GetTimestamp(), TimeSpan.Zero);

    public override long GetTimestamp() => Volatile.Read(ref _nowTicks);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new TestTimer(this, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    /// <summary>Moves to the next timer and fires it, or returns false and moves to the limit if none is due by then.</summary>
    public bool Step(DateTimeOffset limit)
    {
        TestTimer? timer;
        lock (_lock)
        {
            timer = _timers.Min?.Due <= limit.UtcTicks ? _timers.Min : null;
            _nowTicks = Math.Max(_nowTicks, timer?.Due ?? limit.UtcTicks);
            timer?.Change(timer.Period > TimeSpan.Zero ? timer.Period : Timeout.InfiniteTimeSpan, timer.Period);
        }

        timer?.Fire();
        return timer is not null;
    }

    private sealed class TestTimer(TestClock clock, Action fire) : ITimer
    {
        public long Due { get; private set; }

        public long Order { get; private set; }

        public TimeSpan Period { get; private set; }

        public Action Fire => fire;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            lock (clock._lock)
            {
                clock._timers.Remove(this);
                (Due, Order, Period) = (clock._nowTicks + dueTime.Ticks, ++clock._order, period);
                return dueTime == Timeout.InfiniteTimeSpan || clock._timers.Add(this);
            }
        }

        public void Dispose() => Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
