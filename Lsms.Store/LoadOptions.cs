using Lsms.Store.Bdd;

namespace Lsms.Store;

/// <summary>How BDD files are loaded.</summary>
public sealed record LoadOptions : BddReadOptions
{
    /// <summary>Loads a full file even if it removes more than 1,000 records and more than a tenth of its range.</summary>
    public bool Force { get; init; }

    /// <summary>Is told how much of the load is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }
}
