namespace Lsms.Client;

/// <summary>A record as the NPAC has it. SVs and blocks include history, so check <see cref="IsInForce"/>.</summary>
/// <param name="Record">The record.</param>
/// <param name="Status">Its status.</param>
/// <param name="ActivityTime">When it was last broadcast.</param>
public sealed record QueryResult(NpacRecord Record, RecordStatus Status, DateTimeOffset ActivityTime)
{
    /// <summary>Whether this SV is a port-to-original. It routes nothing, although its reason reads <c>new1</c>.</summary>
    public bool IsPortToOriginal { get; init; }

    /// <summary>The providers whose LSMSs did not take the last broadcast.</summary>
    public IReadOnlyList<Spid> FailedProviders { get; init; } = [];

    /// <summary>The long form of a provider's own record.</summary>
    public ProviderProfile? Profile { get; init; }

    /// <summary>Whether an LSMS should hold the record.</summary>
    public bool IsInForce =>
        !IsPortToOriginal
        && !IsDeleted
        && Status is RecordStatus.Active or RecordStatus.Sending or RecordStatus.PartialFailure or RecordStatus.DisconnectPending;

    /// <summary>Whether the record's delete was broadcast. One that was replaced by a newer one had no delete.</summary>
    public bool IsDeleted =>
        Status is RecordStatus.Old or RecordStatus.Sending
        && Record.DownloadReason is DownloadReason.Delete or DownloadReason.DeletePto;
}
