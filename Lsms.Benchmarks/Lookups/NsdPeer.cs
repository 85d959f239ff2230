using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Lsms.Benchmarks.Lookups;

/// <summary>NSD on loopback, serving a region's numbers from a zone file with as many workers as Lsms has and no rate limit.</summary>
internal sealed class NsdPeer : IDisposable
{
    private readonly Process _process;

    public NsdPeer(string folder, RegionGenerator region)
    {
        File.WriteAllLines(
            Path.Combine(folder, "zone"),
            region
                .Svs()
                .Select(sv =>
                    $"{EnumClient.NameOf(sv.Tn)}. 0 NAPTR 100 10 \"u\" \"E2U+pstn:tel\" \"{EnumClient.RuleOf(sv.Tn, RegionGenerator.LrnOf(sv.Routing))}\" ."
                )
                .Prepend("e164.arpa. 0 SOA ns.test. admin.test. 1 3600 3600 3600 0")
        );
        File.WriteAllText(
            Path.Combine(folder, "nsd.conf"),
            $"""
            server:
              ip-address: 127.0.0.1@{Address.Port}
              server-count: {Math.Clamp(Environment.ProcessorCount / 2, 1, 8)}
              rrl-ratelimit: 0
              minimal-responses: yes
              username: ""
              database: ""
              pidfile: ""
              zonesdir: "{folder}"
              xfrdir: "{folder}"
              xfrdfile: "{folder}/xfrd"
              zonelistfile: "{folder}/zones"
              logfile: "{folder}/log"
            remote-control:
              control-enable: no
            zone:
              name: e164.arpa
              zonefile: zone

            """
        );
        _process = Process.Start(Tools.Find("nsd"), ["-d", "-c", Path.Combine(folder, "nsd.conf")]);
    }

    public IPEndPoint Address { get; } = new(IPAddress.Loopback, Tools.FreePort());

    /// <summary>Waits until the zone is loaded.</summary>
    public async Task WaitAsync(RegionGenerator.Sv sv)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(TimeSpan.FromMilliseconds(200), TimeProvider.System))
        {
            Report.Require(!_process.HasExited && waited.Elapsed.TotalMinutes < 2, "NSD did not load its zone");
            try
            {
                if (await EnumClient.GivesAsync(Address, sv.Tn, RegionGenerator.LrnOf(sv.Routing)))
                {
                    return;
                }
            }
            catch (Exception e) when (e is SocketException or TimeoutException)
            {
                // It is still starting.
            }
        }
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }
}
