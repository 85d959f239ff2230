namespace Lsms.Store.Feed;

/// <summary>How far one subscriber has come.</summary>
/// <param name="Name">The subscription's name.</param>
/// <param name="Position">The position that it confirmed; 0 until it has confirmed a snapshot.</param>
/// <param name="Lag">The entries written since.</param>
public sealed record SubscriptionStatus(string Name, long Position, long Lag);
