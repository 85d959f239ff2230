namespace Lsms.Store.Feed;

/// <summary>A store's changes, for network elements and other copies. Entries commit with the data, and arrive at least once.</summary>
public sealed class ChangeFeed
{
    internal const int EntriesPerStep = 1000;

    private const int MaxSubscribers = 256;
    private const int MaxNameLength = 64;

    private readonly StoreEngine _engine;

    internal ChangeFeed(StoreEngine engine) => _engine = engine;

    /// <summary>Creates a durable subscription, or opens the one with this name.</summary>
    /// <param name="name">Up to 64 ASCII letters, digits, dots, dashes and underscores.</param>
    /// <param name="settings">New settings, whose effects are back-filled and withdrawn. Null keeps those that it has.</param>
    /// <param name="cancellationToken">Stops the wait for the store.</param>
    /// <exception cref="InvalidOperationException">The store has 256 subscriptions, or is read-only.</exception>
    public async Task<FeedSubscription> SubscribeAsync(
        string name,
        FeedSettings? settings = null,
        CancellationToken cancellationToken = default
    )
    {
        if (
            name is not { Length: > 0 and <= MaxNameLength }
            || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_')
        )
        {
            throw new ArgumentException(
                $"A subscription's name is 1 to {MaxNameLength} ASCII letters, digits, dots, dashes and underscores.",
                nameof(name)
            );
        }

        _engine.ThrowIfReadOnly();
        var view = new FeedView(settings ?? new());
        return await _engine
            .RunAsync(
                () =>
                {
                    _engine.FollowSplits();
                    var (log, all) = _engine.Feed.Current;
                    var known = Array.Find(all, subscriber => subscriber.Name == name);
                    if (known is null || (settings is not null && !known.View.Bytes.AsSpan().SequenceEqual(view.Bytes)))
                    {
                        var changed = known is null
                            ? all.Length < MaxSubscribers
                                ? new(name, 0, view, log.Last + 1, view, log.Last + 1)
                                : throw new InvalidOperationException($"A store has at most {MaxSubscribers} subscriptions.")
                            : new Subscriber(name, known.Confirmed, view, log.Last + 1, known.View, known.ChangedAt);
                        _engine.Feed.Commit([new Checkpoint()], [.. all.Where(other => other != known), changed]);
                    }

                    return new FeedSubscription(_engine, name);
                },
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    /// <summary>Removes a subscription, so that no entries are kept for it.</summary>
    /// <returns>False if there is none with this name.</returns>
    public async Task<bool> UnsubscribeAsync(string name, CancellationToken cancellationToken = default) =>
        await _engine
            .RunAsync(
                () =>
                {
                    _engine.ThrowIfReadOnly();
                    var all = _engine.Feed.Current.Subscribers;
                    _engine.Feed.Commit([], [.. all.Where(subscriber => subscriber.Name != name)]);
                    return _engine.Feed.Current.Subscribers.Length < all.Length;
                },
                cancellationToken
            )
            .ConfigureAwait(false);

    /// <summary>The position and lag of each subscription, by name.</summary>
    public IReadOnlyList<SubscriptionStatus> GetStatus()
    {
        var (log, all) = _engine.Feed.Current;
        return
        [
            .. all.OrderBy(one => one.Name, StringComparer.Ordinal)
                .Select(one => new SubscriptionStatus(
                    one.Name,
                    one.Confirmed,
                    log.Last - Math.Max(one.Confirmed, one.EarlierFrom - 1)
                )),
        ];
    }
}
