namespace Lsms.Client;

/// <summary>Runs tasks on the thread pool one at a time, first come first served, and never one inside another.</summary>
internal class SerialScheduler : TaskScheduler
{
    private readonly Queue<Task> _tasks = [];
    private bool _running;

    public override int MaximumConcurrencyLevel => 1;

    protected Lock Lock { get; } = new();

    public async Task<T> RunAsync<T>(Func<Task<T>> work) =>
        await await Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, this);

    public Task RunAsync(Func<Task> work) =>
        RunAsync(async () =>
        {
            await work();
            return true;
        });

    /// <summary>Gives a task to run when there is no other. It is called under the lock.</summary>
    protected virtual Action? NextWhenIdle() => null;

    protected void Wake()
    {
        lock (Lock)
        {
            if (!_running)
            {
                _running = true;
                ThreadPool.UnsafeQueueUserWorkItem(_ => Pump(), null);
            }
        }
    }

    protected override void QueueTask(Task task)
    {
        lock (Lock)
        {
            _tasks.Enqueue(task);
            Wake();
        }
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => [];

    private void Pump()
    {
        while (true)
        {
            Task? task;
            Action? idle;
            lock (Lock)
            {
                idle = _tasks.TryDequeue(out task) ? null : NextWhenIdle();
                if (!(_running = task is not null || idle is not null))
                {
                    return;
                }
            }

            _ = task is not null && TryExecuteTask(task);
            idle?.Invoke();
        }
    }
}
