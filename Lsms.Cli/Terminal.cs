using Lsms.Cli.Serving;
using Lsms.Client;
using Lsms.Store;

namespace Lsms.Cli;

/// <summary>Where a command reads and writes: results to <see cref="Output"/>, progress and errors to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextReader Input, TextWriter Output, TextWriter Error)
{
    public bool ShowsProgress { get; init; }

    /// <summary>The folder that relative paths start from, if it is not this process's.</summary>
    public string WorkingFolder { get; init; } = "";

    /// <summary>Refuses a path such as <c>/dev/stdin</c> in a forwarded command, where it would name the server's own stream.</summary>
    public string Resolve(string path) =>
        Server is not null && Path.GetFullPath(path, WorkingFolder).Split('/') is ["", "proc", ..] or ["", "dev", not "shm", ..]
            ? throw new IOException($"A running server holds the store, and cannot read '{path}'. Give it an ordinary file.")
            : Path.Combine(WorkingFolder, path);

    /// <summary>The server in which this command runs, if it was forwarded to one.</summary>
    public RunningServer? Server { get; init; }

    /// <summary>Opens a store that must exist.</summary>
    public async Task<StoreLease> OpenAsync(string folder, bool readOnly, CancellationToken cancellationToken) =>
        Server is not null
            ? new(Server.Store, null) { IsBorrowed = true }
            : new(
                await RoutingStore.OpenAsync(
                    Resolve(folder),
                    new() { ReadOnly = readOnly, CreateIfMissing = false },
                    cancellationToken
                ),
                null
            );

    public async Task<StoreLease> OpenOrCreateAsync(string folder, CancellationToken cancellationToken)
    {
        if (Server is not null)
        {
            return await OpenAsync(folder, readOnly: false, cancellationToken);
        }

        var fresh = new FreshStore(Resolve(folder));
        return new(await RoutingStore.OpenAsync(Resolve(folder), cancellationToken: cancellationToken), fresh);
    }

    /// <summary>The running server's client for a region. Opening the store is what finds that server.</summary>
    public async Task<LsmsClient> ClientAsync(string folder, Region region, CancellationToken cancellationToken)
    {
        await using var lease = await OpenAsync(folder, readOnly: true, cancellationToken);
        var client = Server?.Regions.Find(region)
            ?? throw new InvalidOperationException(
                $"This needs 'lsms serve' running on the store, with a link to the {NameOf(region)} NPAC."
            );
        return client.Status is { State: ClientState.Connecting or ClientState.Replaced, Error: { } error }
            ? throw new InvalidOperationException($"The server has no link to the NPAC now. {error.Message}")
            : client;
    }

    public void Say(FormattableString line) => Output.WriteLine(FormattableString.Invariant(line));

    /// <summary>Writes one line, whatever a file name or a value in it holds.</summary>
    public void Warn(string text) => Error.WriteLine($"lsms: {Printable(text)}");

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
