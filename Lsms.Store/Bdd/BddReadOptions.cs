namespace Lsms.Store.Bdd;

/// <summary>What a reader cannot tell from a BDD file itself.</summary>
public record BddReadOptions
{
    /// <summary>The kind of a file that was renamed. Such a file is read as changes, and purges nothing.</summary>
    public RecordKind? Kind { get; init; }

    /// <summary>The optional columns of SV and block rows, in file order.</summary>
    /// <exception cref="ArgumentException">A column is named twice.</exception>
    public IReadOnlyList<BddColumn> Columns
    {
        get;
        init =>
            field =
                value.Select(RecordValue.Defined).Distinct().Count() == value.Count
                    ? [.. value]
                    : throw new ArgumentException("A column is named twice.");
    } = [];

    /// <summary>Reads a list such as <c>wsmsc,sv-type,alt-spid</c>.</summary>
    /// <exception cref="FormatException">A name is unknown or repeated.</exception>
    public static IReadOnlyList<BddColumn> ParseColumns(string list)
    {
        var known = Enum.GetValues<BddColumn>().ToDictionary(BddLayout.NameOf, StringComparer.OrdinalIgnoreCase);
        var columns = new List<BddColumn>();
        foreach (string name in list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
        {
            if (!known.TryGetValue(name, out var column))
            {
                throw new FormatException($"'{name}' is not a column. The columns are {string.Join(", ", known.Keys)}.");
            }

            columns.Add(columns.Contains(column) ? throw new FormatException($"The column '{name}' is named twice.") : column);
        }

        return columns;
    }
}
