using Lsms.Npac.Simulation;

namespace Lsms.Npac;

/// <summary>
/// Drives random porting, link faults, restarts, power loss, BDD loads, suspend windows and feed subscribers against the real
/// client and store. It checks that nothing acknowledged is lost, then heals the faults and demands a clean audit.
/// </summary>
public static class Simulator
{
    /// <summary>Makes one run. The same seed gives the same result, within one version of Lsms.</summary>
    public static Task<SimulationResult> RunAsync(int seed)
    {
        var scheduler = new TestScheduler();
        return scheduler.RunAsync(new SimulationRun(seed, scheduler).RunAsync);
    }
}
