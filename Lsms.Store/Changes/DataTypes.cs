namespace Lsms.Store;

/// <summary>Which kinds of record each <see cref="DataType"/> holds.</summary>
internal static class DataTypes
{
    public static readonly DataType[] All = Enum.GetValues<DataType>();

    public static DataType Of(RecordKind kind) =>
        kind switch
        {
            RecordKind.Provider => DataType.Providers,
            RecordKind.SubscriptionVersion => DataType.SubscriptionVersions,
            RecordKind.Block => DataType.Blocks,
            _ => DataType.Network,
        };

    public static RecordKind[] KindsOf(DataType type) => [.. Enum.GetValues<RecordKind>().Where(kind => Of(kind) == type)];

    /// <summary>The code that filters and splits go by; null for providers and LRNs, which they leave alone.</summary>
    public static NpaNxx? CodeOf(RecordKey key) =>
        (key.Kind, key.Number) switch
        {
            (RecordKind.NpaNxx, { } number) => new NpaNxx((int)number),
            (RecordKind.NpaNxxX or RecordKind.Block, { } number) => new NpaNxx((int)(number / 10)),
            (RecordKind.SubscriptionVersion, { } number) => new NpaNxx((int)(number / 10_000)),
            _ => null,
        };
}
