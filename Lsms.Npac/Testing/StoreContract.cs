namespace Lsms.Npac;

/// <summary>Checks a store of your own against the rules that the client relies on. It works with any test framework.</summary>
/// <remarks>It cannot pull the plug, so that commits survive power loss is for you to show.</remarks>
public static class StoreContract
{
    /// <summary>The name of each check.</summary>
    public static IReadOnlyList<string> Checks { get; } = [.. ContractChecks.All.Keys];

    /// <summary>Runs one check on an empty store.</summary>
    /// <exception cref="InvalidOperationException">The store breaks the rule. The message says how.</exception>
    public static Task RunAsync(string check, IRoutingStore emptyStore) =>
        ContractChecks.All[check](new ContractStore(check, emptyStore));

    /// <summary>Runs every check, each on a new empty store that is disposed afterwards if it can be.</summary>
    /// <returns>What the store does wrong; empty if nothing.</returns>
    public static async Task<IReadOnlyList<string>> RunAllAsync(Func<Task<IRoutingStore>> createEmptyStore)
    {
        var failures = new List<string>();
        foreach (string check in Checks)
        {
            var store = await createEmptyStore();
            try
            {
                await RunAsync(check, store);
            }
            catch (InvalidOperationException e)
            {
                failures.Add(e.Message);
            }
            finally
            {
                await ((store as IAsyncDisposable)?.DisposeAsync() ?? default);
                (store is IAsyncDisposable ? null : store as IDisposable)?.Dispose();
            }
        }

        return failures;
    }
}
