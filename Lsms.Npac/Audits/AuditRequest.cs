namespace Lsms.Npac;

/// <summary>What an audit compares.</summary>
public sealed record AuditRequest
{
    /// <summary>The records. By default, all of every kind.</summary>
    public IReadOnlyList<RecordRange> Ranges { get; init; } = [.. Enum.GetValues<RecordKind>().Select(RecordRange.All)];

    /// <summary>The attributes of a partial audit; null for all. A missing or obsolete record counts either way.</summary>
    public IReadOnlyList<RecordField>? Fields { get; init; }
}
