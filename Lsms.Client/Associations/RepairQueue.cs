namespace Lsms.Client.Associations;

/// <summary>Work that CMIP allows in recovery mode only. It waits for the next bind, and runs before recovery completes.</summary>
internal sealed class RepairQueue
{
    private readonly Queue<(Func<Association, Task> Work, TaskCompletionSource Done)> _waiting = [];

    public Task AddAsync(Func<Association, Task> work, CancellationToken cancellationToken)
    {
        var done = new TaskCompletionSource();
        _waiting.Enqueue((work, done));
        return WaitAsync();

        async Task WaitAsync()
        {
            using var registration = cancellationToken.Register(() => done.TrySetCanceled(cancellationToken));
            await done.Task;
        }
    }

    public async Task RunAsync(Association association)
    {
        while (_waiting.TryDequeue(out var repair))
        {
            try
            {
                var work = repair.Done.Task.IsCompleted ? Task.CompletedTask : repair.Work(association);
                if (await Task.WhenAny(work, repair.Done.Task) != work)
                {
                    // Downloads wait behind a repair, so one that nobody wants any more must not run on.
                    association.Abort(new NpacException(NpacErrorCode.LinkLost, "A repair was canceled."));
                }

                await work;
                repair.Done.TrySetResult();
            }
            catch (Exception e)
            {
                repair.Done.TrySetException(e);
            }
        }
    }

    public void FailAll(Exception reason)
    {
        while (_waiting.TryDequeue(out var repair))
        {
            repair.Done.TrySetException(reason);
        }
    }
}
