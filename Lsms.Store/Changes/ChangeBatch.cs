using System.Collections.ObjectModel;

namespace Lsms.Store;

/// <summary>Changes and cursor moves of one region that commit together or not at all.</summary>
public sealed record ChangeBatch(Region Region, IReadOnlyList<Change> Changes)
{
    /// <summary>Cursors to set, forwards or backwards.</summary>
    public IReadOnlyDictionary<DataType, RecoveryCursor> Cursors { get; init; } =
        ReadOnlyDictionary<DataType, RecoveryCursor>.Empty;

    /// <summary>The time of the latest live download. Each stored cursor that is earlier and has no gap moves up to it.</summary>
    public DateTimeOffset? DownloadedThrough { get; init; }
}
