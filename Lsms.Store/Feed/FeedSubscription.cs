namespace Lsms.Store.Feed;

/// <summary>One named subscription. Read it from one place at a time.</summary>
public sealed class FeedSubscription
{
    private readonly StoreEngine _engine;

    internal FeedSubscription(StoreEngine engine, string name) => (_engine, Name) = (engine, name);

    /// <summary>The subscription's name.</summary>
    public string Name { get; }

    /// <summary>Streams, in order, what follows the confirmed position. A snapshot comes first if that cannot be had.</summary>
    /// <remarks>A <see cref="SnapshotStart"/> within a snapshot means that the first was given up, and this one takes its place.</remarks>
    public IAsyncEnumerable<FeedEntry> ReadAsync(
        FeedReadOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new FeedReader(_engine, Name, options ?? new()).ReadAsync(cancellationToken);

    /// <summary>Durably notes that everything up to a position is dealt with. An earlier position than the last has no effect.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The feed has not come that far.</exception>
    public async Task ConfirmAsync(long position, CancellationToken cancellationToken = default) =>
        await _engine
            .RunAsync(
                () =>
                {
                    var state = _engine.Feed.Current;
                    ArgumentOutOfRangeException.ThrowIfGreaterThan(position, state.Log.Last);
                    if (position > state.Find(Name).Confirmed)
                    {
                        _engine.Feed.Commit(
                            [],
                            [.. state.Subscribers.Select(one => one.Name == Name ? one with { Confirmed = position } : one)]
                        );
                    }

                    return true;
                },
                cancellationToken
            )
            .ConfigureAwait(false);

    /// <summary>Finds the SVs and blocks that an element has wrong by comparing checksums, and sends it only the repairs.</summary>
    /// <remarks>Do not apply this subscription's entries to the element meanwhile: a repair could then undo a newer one.</remarks>
    public Task<ElementAuditResult> AuditAsync(INetworkElement element, CancellationToken cancellationToken = default) =>
        new ElementAudit(_engine, _engine.Feed.Current.Find(Name).View, element).RunAsync(cancellationToken);
}
