namespace Lsms.Npac.State;

/// <summary>The NPAC's time and its agenda. No two changes get the same time, even if the clock stands still.</summary>
internal sealed class NpacClock(TimeProvider provider, Action<Action> runLocked)
{
    private readonly PriorityQueue<Action, (DateTimeOffset Due, long Order)> _agenda = new();
    private ITimer? _timer;
    private long _lastMs;
    private long _order;

    /// <summary>The time of the provider, which timers go by.</summary>
    public DateTimeOffset Wall => provider.GetUtcNow();

    /// <summary>A time that no change so far is after, and every later change will be.</summary>
    public DateTimeOffset Now() => Set(Math.Max(_lastMs, Wall.ToUnixTimeMilliseconds()));

    /// <summary>The time for a new change.</summary>
    public DateTimeOffset Tick() => Set(Math.Max(_lastMs + 1, Wall.ToUnixTimeMilliseconds()));

    /// <summary>The same as <see cref="Now"/> in whole seconds, for the name of a file.</summary>
    public DateTimeOffset NextWholeSecond() => Set((Now().ToUnixTimeMilliseconds() + 999) / 1000 * 1000);

    public void After(TimeSpan wait, Action action) => At(Wall + wait, action);

    public void At(DateTimeOffset due, Action action)
    {
        bool isFirst = !_agenda.TryPeek(out _, out var next) || due < next.Due;
        _agenda.Enqueue(action, (due, _order++));
        if (isFirst)
        {
            SetTimer(due);
        }
    }

    private DateTimeOffset Set(long ms) => DateTimeOffset.FromUnixTimeMilliseconds(_lastMs = ms);

    private void SetTimer(DateTimeOffset due)
    {
        var wait = TimeSpan.FromTicks(Math.Clamp((due - Wall).Ticks, TimeSpan.TicksPerMillisecond, TimeSpan.TicksPerDay));
        _timer ??= provider.CreateTimer(_ => runLocked(RunDue), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _timer.Change(wait, Timeout.InfiniteTimeSpan);
    }

    private void RunDue()
    {
        while (_agenda.TryPeek(out _, out var next))
        {
            if (next.Due > Wall)
            {
                SetTimer(next.Due);
                return;
            }

            _agenda.Dequeue()();
        }
    }
}
