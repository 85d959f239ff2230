namespace Lsms.Npac;

/// <summary>Runs everything in a test region, and tells when nothing is left to do.</summary>
internal sealed class TestScheduler : SerialScheduler
{
    private readonly Queue<TaskCompletionSource> _idleWaiters = [];
    private int _outside;

    /// <summary>Counts work that runs elsewhere, such as on a disk, so that the region is not idle until it is back.</summary>
    public async ValueTask<T> TrackAsync<T>(ValueTask<T> work)
    {
        Interlocked.Increment(ref _outside);
        try
        {
            return await work;
        }
        finally
        {
            Interlocked.Decrement(ref _outside);
            Wake();
        }
    }

    public Task WhenIdleAsync()
    {
        var idle = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (Lock)
        {
            _idleWaiters.Enqueue(idle);
            Wake();
        }

        return idle.Task;
    }

    protected override Action? NextWhenIdle() =>
        _outside == 0 && _idleWaiters.TryDequeue(out var waiter) ? waiter.SetResult : null;
}
