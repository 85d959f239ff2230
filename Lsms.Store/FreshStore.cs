using Lsms.Store.Disk;

namespace Lsms.Store;

/// <summary>Notes what a folder lacks before a store is opened in it, so that a first load that fails can leave nothing behind.</summary>
internal sealed class FreshStore(string folder)
{
    private readonly bool _isNew = !File.Exists(Path.Combine(folder, StoreFiles.DataName));
    private readonly List<string> _newFolders = MissingFolders(Path.GetFullPath(folder));

    /// <summary>Removes the store if it is new. It must be closed.</summary>
    public void Undo()
    {
        foreach (string name in _isNew ? [StoreFiles.FormatName, StoreFiles.LogName, StoreFiles.DataName] : Array.Empty<string>())
        {
            File.Delete(Path.Combine(folder, name));
        }

        foreach (
            string path in _newFolders.Where(path => Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any())
        )
        {
            Directory.Delete(path);
        }
    }

    private static List<string> MissingFolders(string? path) =>
        path is null || Directory.Exists(path) ? [] : [path, .. MissingFolders(Path.GetDirectoryName(path))];
}
