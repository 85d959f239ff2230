using Lsms.Benchmarks.Store;

namespace Lsms.Benchmarks;

/// <summary>The temporary files of one run. Suites share the region that is dear to make.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("lsms-benchmarks-");
    private string? _file;
    private int _folders;

    /// <summary>Ten million SVs, or as many as <c>LSMS_BENCHMARK_SVS</c> says.</summary>
    public RegionGenerator Region { get; } =
        new(int.Parse(Environment.GetEnvironmentVariable("LSMS_BENCHMARK_SVS") ?? "10000000", null));

    public string File => _file ??= Region.Write(NewFolder());

    public SqlitePeer? Sqlite { get; set; }

    public string NewFolder() => _folder.CreateSubdirectory($"{++_folders}").FullName;

    public async Task<RoutingStore> LoadStoreAsync(string? folder = null)
    {
        var store = await RoutingStore.OpenAsync(folder ?? NewFolder());
        await store.LoadAsync(Lsms.Region.Midwest, [File]);
        return store;
    }

    public SqlitePeer LoadSqlite() => Sqlite ??= SqlitePeer.Load(NewFolder(), File);

    public void Dispose()
    {
        Sqlite?.Dispose();
        _folder.Delete(recursive: true);
    }
}
