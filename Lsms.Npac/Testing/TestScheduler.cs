namespace Lsms.Npac;

/// <summary>Runs the tasks of a test region one at a time, first come first served, and tells when none is left.</summary>
internal sealed class TestScheduler : TaskScheduler
{
    private readonly Queue<Task> _tasks = [];
    private readonly List<TaskCompletionSource> _idleWaiters = [];
    private int _outside;
    private bool _running;

    public override int MaximumConcurrencyLevel => 1;

    public async Task<T> RunAsync<T>(Func<Task<T>> work) =>
        await await Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, this);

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
            if (!_running)
            {
                Wake();
            }
        }
    }

    public Task WhenIdleAsync()
    {
        var idle = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_tasks)
        {
            _idleWaiters.Add(idle);
        }

        Wake();
        return idle.Task;
    }

    protected override void QueueTask(Task task)
    {
        lock (_tasks)
        {
            _tasks.Enqueue(task);
        }

        Wake();
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => [];

    private void Wake()
    {
        lock (_tasks)
        {
            if (!_running)
            {
                _running = true;
                ThreadPool.UnsafeQueueUserWorkItem(_ => Pump(), null);
            }
        }
    }

    private void Pump()
    {
        while (Next() is { } step)
        {
            step();
        }
    }

    private Action? Next()
    {
        lock (_tasks)
        {
            if (_tasks.TryDequeue(out var task))
            {
                return () => TryExecuteTask(task);
            }

            if (_outside == 0 && _idleWaiters is [var waiter, ..])
            {
                _idleWaiters.RemoveAt(0);
                return waiter.SetResult;
            }

            _running = false;
            return null;
        }
    }
}
