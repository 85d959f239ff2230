using Lsms.Benchmarks;
using Lsms.Benchmarks.Lookups;
using Lsms.Benchmarks.Postgres;
using Lsms.Benchmarks.Store;

if (args is [FreshProcess.Command, .. var rest])
{
    await FreshProcess.ServeAsync(rest);
    return 0;
}

var suites = new Dictionary<string, Func<Workspace, Task>>
{
    ["load"] = LoadSuite.RunAsync,
    ["lookups"] = LookupSuite.RunAsync,
    ["downloads"] = DownloadSuite.RunAsync,
    ["servers"] = ServerSuite.RunAsync,
    ["postgres"] = PostgresSuite.RunAsync,
    ["scale"] = LoadSuite.RunAtScaleAsync,
};
if (args.Except(suites.Keys).Any())
{
    await Console.Error.WriteLineAsync($"Name any of {string.Join(", ", suites.Keys)}. Without a name, all run.");
    return 2;
}

using var workspace = new Workspace();
foreach (string name in args.Length > 0 ? args : [.. suites.Keys])
{
    Console.WriteLine($"\n## {name}\n\n| Measure | Lsms | Peer | Ratio |\n|---|---|---|---|");
    await suites[name](workspace);
}

return 0;
