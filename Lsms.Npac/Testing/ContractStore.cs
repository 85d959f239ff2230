namespace Lsms.Npac;

/// <summary>A store under one check of the <see cref="StoreContract"/>.</summary>
internal sealed class ContractStore(string check, IRoutingStore store)
{
    public IRoutingStore Store => store;

    public async Task ApplyAsync(params Change[] changes)
    {
        foreach (var change in changes)
        {
            await store.ApplyAsync(new(Region.Midwest, [change]));
        }
    }

    public async Task ExpectAsync(Change change, params ChangeOutcome[] allowed)
    {
        var outcome = (await store.ApplyAsync(new(Region.Midwest, [change]))).Single();
        Require(
            allowed.Contains(outcome),
            $"a {change.GetType().Name} of {change.Key} gave {outcome}, not {string.Join(" or ", allowed)}"
        );
    }

    /// <summary>Requires that a region holds exactly these records, in this order, whatever their reasons.</summary>
    public async Task HoldsAsync(Region region, params NpacRecord[] expected)
    {
        var held = await Enum.GetValues<RecordKind>()
            .ToAsyncEnumerable()
            .SelectMany(kind => store.ReadAsync(region, RecordRange.All(kind)))
            .ToListAsync();
        Require(
            held.Select(record => record with { DownloadReason = default })
                .SequenceEqual(expected.Select(record => record with { DownloadReason = default })),
            $"it holds [{string.Join(", ", held)}], not [{string.Join(", ", expected.AsEnumerable())}]"
        );
    }

    public Task HoldsAsync(params NpacRecord[] expected) => HoldsAsync(Region.Midwest, expected);

    public void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"{check}: {otherwise}.");
        }
    }
}
