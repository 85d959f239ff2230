using System.Collections.ObjectModel;

namespace Lsms.Store;

/// <summary>Changes and cursor moves of one region that commit together or not at all.</summary>
public sealed record ChangeBatch(Region Region, IReadOnlyList<Change> Changes)
{
    /// <summary>Cursors to set, forwards or backwards.</summary>
    public IReadOnlyDictionary<DataType, RecoveryCursor> Cursors { get; init; } =
        ReadOnlyDictionary<DataType, RecoveryCursor>.Empty;

    /// <summary>How far live downloads have come. A stored cursor moves up to this time if it is earlier and has no gap.</summary>
    public IReadOnlyDictionary<DataType, DateTimeOffset> DownloadedThrough { get; init; } =
        ReadOnlyDictionary<DataType, DateTimeOffset>.Empty;

    /// <summary>Is canceled if a load has set a cursor back since <see cref="Cursors"/> were worked out. They then close no gap.</summary>
    internal CancellationToken CursorsSetBack { get; init; }
}
