namespace Lsms.Npac.Simulation;

/// <summary>A check of a simulation failed.</summary>
internal sealed class SimulationException(string message) : Exception(message);
