using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Lsms.Store.Disk;

/// <summary>Makes writes, and the names of new files, survive power loss.</summary>
internal static partial class DiskSync
{
    private const int Interrupted = 4;

    public static void File(SafeFileHandle handle)
    {
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(handle);
            return;
        }

        // Called directly because a failed sync must never pass for a good one.
        while (SyncData(handle) != 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted)
            {
                throw new IOException(Marshal.GetLastPInvokeErrorMessage());
            }
        }
    }

    public static void Folder(string path)
    {
        // .NET cannot open a directory. Windows journals names by itself.
        if (!OperatingSystem.IsWindows() && Open(path, 0) is >= 0 and var descriptor)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    [LibraryImport("libc", EntryPoint = "fdatasync", SetLastError = true)]
    private static partial int SyncData(SafeFileHandle handle);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
