using Lsms.Store;

namespace Lsms.Cli;

/// <summary>A store for the length of one command. One that the command created is removed again unless it is kept.</summary>
internal sealed class StoreLease(RoutingStore store, FreshStore? fresh) : IAsyncDisposable
{
    private bool _kept;

    public RoutingStore Store => store;

    /// <summary>Whether the store is a running server's, and so stays open.</summary>
    public bool IsBorrowed { get; init; }

    public void Keep() => _kept = true;

    public async ValueTask DisposeAsync()
    {
        await (IsBorrowed ? default : store.DisposeAsync());
        (_kept ? null : fresh)?.Undo();
    }
}
