using System.Collections.Concurrent;

namespace Lsms.Client.Cmip;

/// <summary>One system's keys, and what it knows of its peers. All its associations share it.</summary>
/// <param name="region">The region.</param>
/// <param name="spid">The LSMS's provider; null at the NPAC.</param>
/// <param name="privateKeys">The folder of its own keys.</param>
/// <param name="publicKeys">For a peer's system id, the folder of its keys; null for a stranger.</param>
/// <param name="clock">The clock for departure times and stalls.</param>
internal sealed class CmipIdentity(
    Region region,
    Spid? spid,
    string privateKeys,
    Func<string, string?> publicKeys,
    TimeProvider clock
)
{
    public static readonly TimeSpan MaxSkew = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, KeyFolder> _peers = [];
    private readonly ConcurrentDictionary<string, DateTimeOffset> _binds = [];

    public Region Region => region;

    public bool IsNpac => spid is null;

    public string NpacSystemId => $"{region} NPAC";

    public string SystemId => spid?.ToString() ?? NpacSystemId;

    public TimeProvider Clock => clock;

    public KeyFolder OwnKeys { get; } = new(privateKeys);

    public KeyFolder? KeysOf(string systemId) =>
        publicKeys(systemId) is { } folder ? _peers.GetOrAdd(folder, path => new(path)) : null;

    /// <summary>Remembers a bind for as long as its departure time could pass, and returns false if it was seen before.</summary>
    public bool IsFirstSight(AccessControl bind)
    {
        var now = clock.GetUtcNow();
        _binds.Where(seen => seen.Value + MaxSkew < now).ToList().ForEach(seen => _binds.TryRemove(seen));
        return _binds.TryAdd(Convert.ToBase64String(bind.SignedBytes), bind.DepartureTime);
    }
}
