using System.Runtime.CompilerServices;

namespace Lsms.Tests.Support;

internal static class ThreadPoolSize
{
    /// <summary>The relays block pool threads, and the pool would add new ones only twice a second.</summary>
    [ModuleInitializer]
    public static void Raise() => ThreadPool.SetMinThreads(16 + (2 * Environment.ProcessorCount), 16);
}
