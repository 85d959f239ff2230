namespace Lsms.Npac;

/// <summary>How one run of the <see cref="Simulator"/> went.</summary>
/// <param name="Seed">The seed that replays it.</param>
/// <param name="Summary">What happened, in one line.</param>
/// <param name="Failure">The check that failed; null if none did.</param>
/// <param name="Trace">Every message, one a line.</param>
public sealed record SimulationResult(int Seed, string Summary, string? Failure, string Trace);
