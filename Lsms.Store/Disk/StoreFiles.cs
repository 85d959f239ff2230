using System.Globalization;
using System.Text;

namespace Lsms.Store.Disk;

/// <summary>The open files of a store: in a locked folder, or in memory.</summary>
internal sealed class StoreFiles(IStoreFile data, IStoreFile log, string? folder = null) : IDisposable
{
    public const int FormatVersion = 1;
    public const string DataName = "routes.db";
    public const string LogName = "routes.log";
    public const string FormatName = "format";

    private const string FormatPrefix = "lsms-store ";
    private const string UnfinishedSuffix = ".new";
    private const string ScratchSuffix = ".scratch";

    public IStoreFile Data => data;

    public IStoreFile Log => log;

    public string? Folder => folder;

    public static StoreFiles InMemory()
    {
        var files = new StoreFiles(new MemoryFile(), new MemoryFile());
        DocumentStore.Initialize(files.Data);
        return files;
    }

    public static bool Exist(string folder) => File.Exists(Path.Combine(folder, FormatName));

    /// <summary>Opens or creates the files. A writer locks out everyone; readers lock out writers.</summary>
    public static StoreFiles Open(string folder, bool readOnly, bool create)
    {
        DiskFile? data = null,
            log = null;
        try
        {
            // The version comes first: nothing of a newer store may be touched.
            if (!CheckFormat(folder))
            {
                _ = create
                    ? Directory.CreateDirectory(folder)
                    : throw new StoreException(StoreError.NotFound, $"There is no store in '{folder}'.");
            }

            var mode = Exist(folder) ? FileMode.Open : FileMode.OpenOrCreate;
            data = OpenFile(folder, DataName, mode, readOnly);
            log = OpenFile(folder, LogName, mode, readOnly);
            if (!Exist(folder))
            {
                Create(folder, data, log);
            }

            foreach (string scratch in readOnly ? [] : Directory.GetFiles(folder, "load-*" + ScratchSuffix))
            {
                File.Delete(scratch);
            }

            var files = new StoreFiles(data, log, folder);
            data = log = null;
            return files;
        }
        catch (FileNotFoundException e)
        {
            throw StoreException.Damaged($"'{e.FileName}' is missing", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The sharing violations of Linux, macOS and Windows.
            throw e.HResult is 11 or 35 or unchecked((int)0x80070020)
                ? new StoreException(StoreError.InUse, $"The store in '{folder}' is in use by another process.", e)
                : new StoreException(StoreError.DiskFailure, $"Cannot open a store in '{folder}': {e.Message}", e);
        }
        finally
        {
            data?.Dispose();
            log?.Dispose();
        }
    }

    /// <summary>Marks a folder as a store once its files are written, so that a folder with the mark is complete.</summary>
    public static void Stamp(string folder, Action writeFiles)
    {
        string path = Path.Combine(folder, FormatName);
        using (var file = new DiskFile(File.OpenHandle(path + UnfinishedSuffix, FileMode.Create, FileAccess.Write)))
        {
            file.Write(Encoding.ASCII.GetBytes(FormattableString.Invariant($"{FormatPrefix}{FormatVersion}\n")), 0);
            file.Sync();
        }

        DiskSync.Folder(folder);
        writeFiles();
        File.Move(path + UnfinishedSuffix, path);
        DiskSync.Folder(folder);
        DiskSync.Folder(Path.Combine(folder, ".."));
    }

    public static DiskFile OpenFile(string folder, string name, FileMode mode, bool readOnly = false) =>
        new(
            File.OpenHandle(
                Path.Combine(folder, name),
                mode,
                readOnly ? FileAccess.Read : FileAccess.ReadWrite,
                readOnly ? FileShare.Read : FileShare.None
            )
        );

    /// <summary>A file that goes when it is disposed. It lies beside the store, as a temporary folder may be held in memory.</summary>
    public IStoreFile CreateScratch() =>
        folder is null
            ? new MemoryFile()
            : new DiskFile(
                File.OpenHandle(
                    Path.Combine(folder, $"load-{Guid.NewGuid():N}{ScratchSuffix}"),
                    FileMode.CreateNew,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    FileOptions.DeleteOnClose
                )
            );

    public void Dispose()
    {
        log.Dispose();
        data.Dispose();
    }

    private static void Create(string folder, DiskFile data, DiskFile log)
    {
        // Only a creation that was cut short may be done again.
        if (
            log.Length > 0
            || data.Length > (File.Exists(Path.Combine(folder, FormatName + UnfinishedSuffix)) ? DocumentStore.EmptyBytes : 0)
        )
        {
            throw StoreException.Damaged($"'{Path.Combine(folder, FormatName)}' is missing");
        }

        Stamp(folder, () => DocumentStore.Initialize(data));
    }

    private static bool CheckFormat(string folder)
    {
        if (!Exist(folder))
        {
            return false;
        }

        string text = File.ReadAllText(Path.Combine(folder, FormatName));
        if (
            !text.StartsWith(FormatPrefix, StringComparison.Ordinal)
            || !int.TryParse(text.AsSpan(FormatPrefix.Length), CultureInfo.InvariantCulture, out int version)
            || version < 1
        )
        {
            throw StoreException.Damaged($"'{Path.Combine(folder, FormatName)}' names no format");
        }

        return version <= FormatVersion
            ? true
            : throw new StoreException(
                StoreError.NewerFormat,
                $"The store in '{folder}' has format {version}, and this version of Lsms reads up to {FormatVersion}. Upgrade Lsms."
            );
    }
}
