using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using static Lsms.Store.StoreJson;

namespace Lsms.Hosting.Regions;

/// <summary>The state of a running LSMS as JSON: the store's, with each region's client, the download rate and the last warnings.</summary>
internal sealed class StatusReport : IDisposable
{
    private const int Samples = 60;
    private const int SampleSeconds = 5;

    private readonly RoutingStore _store;
    private readonly LsmsRegions _regions;
    private readonly RecentWarnings _warnings;
    private readonly TimeProvider _clock;
    private readonly ConcurrentQueue<double> _rates = [];
    private readonly ITimer _timer;
    private long _downloaded;

    public StatusReport(RoutingStore store, LsmsRegions regions, RecentWarnings warnings, TimeProvider clock)
    {
        (_store, _regions, _warnings, _clock) = (store, regions, warnings, clock);
        _timer = clock.CreateTimer(_ => Sample(), null, TimeSpan.FromSeconds(SampleSeconds), TimeSpan.FromSeconds(SampleSeconds));
    }

    public JsonObject Create()
    {
        var status = Status(_store);
        var regions = status["regions"]!.AsArray();
        foreach (var client in _regions.Clients)
        {
            var region = regions.FirstOrDefault(known => (string?)known?["region"] == NameOf(client.Region));
            if (region is null)
            {
                regions.Add(
                    region = new JsonObject
                    {
                        ["region"] = NameOf(client.Region),
                        ["counts"] = new JsonObject(),
                        ["cursors"] = new JsonObject(),
                    }
                );
            }

            region["client"] = Describe(client.Status);
        }

        status["time"] = TextOf(_clock.GetUtcNow());
        status["downloadRate"] = new JsonObject
        {
            ["intervalSeconds"] = SampleSeconds,
            ["perSecond"] = new JsonArray([.. _rates.Select(rate => JsonValue.Create(rate))]),
        };
        status["warnings"] = new JsonArray([
            .. _warnings.NewestFirst.Select(warning => new JsonObject
            {
                ["time"] = TextOf(warning.Time),
                ["text"] = warning.Text,
            }),
        ]);
        return status;
    }

    public void Dispose() => _timer.Dispose();

    private static JsonObject Describe(ClientStatus status) =>
        new()
        {
            ["state"] = NameOf(status.State),
            ["host"] = NameOf(status.Host),
            ["error"] = status.Error?.Message,
            ["lastMessage"] = status.LastMessageAt is { } time ? TextOf(time) : null,
            ["downloaded"] = status.DownloadedChanges,
            ["recovered"] = status.RecoveredChanges,
            ["recovering"] = status.Recovering is { } type ? NameOf(type) : null,
            ["recoveredThrough"] = status.RecoveredThrough is { } through ? TextOf(through) : null,
        };

    private void Sample()
    {
        long total = _regions.Clients.Sum(client => client.Status.DownloadedChanges);
        _rates.Enqueue((total - Interlocked.Exchange(ref _downloaded, total)) / (double)SampleSeconds);
        _ = _rates.Count > Samples && _rates.TryDequeue(out _);
    }
}
