using Lsms.Store;

namespace Lsms.Cli;

/// <summary>Where a command reads and writes: results to <see cref="Output"/>, progress and errors to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextReader Input, TextWriter Output, TextWriter Error)
{
    public bool ShowsProgress { get; init; }

    /// <summary>The folder that relative paths start from, if it is not this process's.</summary>
    public string WorkingFolder { get; init; } = "";

    public string Resolve(string path) => Path.Combine(WorkingFolder, path);

    /// <summary>Opens a store that must exist.</summary>
    public async Task<StoreLease> OpenAsync(string folder, bool readOnly, CancellationToken cancellationToken) =>
        new(
            await RoutingStore.OpenAsync(
                Resolve(folder),
                new() { ReadOnly = readOnly, CreateIfMissing = false },
                cancellationToken
            ),
            null
        );

    public async Task<StoreLease> OpenOrCreateAsync(string folder, CancellationToken cancellationToken)
    {
        var fresh = new FreshStore(Resolve(folder));
        return new(await RoutingStore.OpenAsync(Resolve(folder), cancellationToken: cancellationToken), fresh);
    }

    public void Say(FormattableString line) => Output.WriteLine(FormattableString.Invariant(line));

    /// <summary>Writes one line, whatever a file name or a value in it holds.</summary>
    public void Warn(string text) => Error.WriteLine($"lsms: {Printable(text)}");

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
