using System.Collections.Concurrent;

namespace Lsms.Store.Pages;

/// <summary>Builds an id index on another core while the pages are still being read.</summary>
internal sealed class BackgroundIdIndex : IDisposable
{
    private readonly BlockingCollection<(int Page, IndexPage Index)> _pages = [];
    private readonly Task<IdIndex?> _building;

    public BackgroundIdIndex(long liveCount) =>
        _building = Task.Factory.StartNew(
            () =>
                new IdIndex(liveCount) is var ids
                && _pages.GetConsumingEnumerable().All(page => ids.TryAdd(page.Page, page.Index))
                    ? ids
                    : null,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    public void Add(int page, IndexPage index) => _pages.Add((page, index));

    /// <summary>Null if pages that a load left over filled the index.</summary>
    public IdIndex? Finish()
    {
        _pages.CompleteAdding();
        return _building.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        Finish();
        _pages.Dispose();
    }
}
