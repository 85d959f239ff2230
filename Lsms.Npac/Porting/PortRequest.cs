namespace Lsms.Npac;

/// <summary>What a new provider says when it creates a port.</summary>
/// <param name="Tns">A TN or a range.</param>
/// <param name="NewSpid">The new provider.</param>
/// <param name="Lrn">Its LRN; null for a port-to-original.</param>
public sealed record PortRequest(string Tns, string NewSpid, string? Lrn)
{
    /// <summary>The old provider. By default, whoever serves the numbers.</summary>
    public string? OldSpid { get; init; }

    /// <summary>The earliest time for the activation. By default, now.</summary>
    public DateTimeOffset? DueDate { get; init; }

    /// <summary>Sets point codes and further attributes.</summary>
    public Func<SubscriptionVersion, SubscriptionVersion>? Details { get; init; }
}
