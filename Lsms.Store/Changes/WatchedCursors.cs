using System.Collections.ObjectModel;

namespace Lsms.Store;

/// <summary>A region's cursors, with a signal that travels with them through any wrapper around the store.</summary>
internal sealed class WatchedCursors(IReadOnlyDictionary<DataType, RecoveryCursor>? cursors, CancellationToken setBack)
    : ReadOnlyDictionary<DataType, RecoveryCursor>(cursors?.ToDictionary() ?? [])
{
    /// <summary>Is canceled when a load next sets one of them back.</summary>
    public CancellationToken SetBack => setBack;
}
