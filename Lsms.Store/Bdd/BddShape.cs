namespace Lsms.Store.Bdd;

/// <summary>How the records of one file are laid out, as its name, its first line and the user tell.</summary>
internal sealed class BddShape
{
    private readonly BddField[] _longest;
    private readonly BddField[] _shortest;
    private readonly int _namedColumns;

    public BddShape(RecordRange range, byte separator, string[] firstLine, IReadOnlyList<BddColumn> columns)
    {
        (Range, Kind, Separator) = (range, range.Kind, separator);
        HasHeader = IsHeader(firstLine);
        if (HasHeader && BddLayout.NamedBy(Kind, firstLine) is { } named)
        {
            columns =
                columns.Count == 0 || BddLayout.Of(Kind, columns).SequenceEqual(BddLayout.Of(Kind, named))
                    ? named
                    : throw new RowException(" is a header that names other columns than --columns does.");
        }

        (_longest, _shortest, _namedColumns) = (BddLayout.Of(Kind, columns), BddLayout.Shortest(Kind, columns), columns.Count);
        if (Kind == RecordKind.Block && firstLine.Length == _longest.Length)
        {
            // A profile has WSMSC on or off for the whole file, so a shorter row has lost fields.
            _shortest = _longest;
        }
    }

    public RecordRange Range { get; }

    public RecordKind Kind { get; }

    public byte Separator { get; }

    public bool HasHeader { get; }

    public BddField[] FieldsFor(int count) =>
        count == _longest.Length ? _longest
        : count == _shortest.Length ? _shortest
        : throw WrongCount(count);

    private RowException WrongCount(int count)
    {
        int extra = count - (count > _longest.Length ? _longest.Length : _shortest.Length);
        string expected = _shortest.Length == _longest.Length ? $"{_longest.Length}" : $"{_shortest.Length} or {_longest.Length}";
        string advice =
            extra > 0 && BddLayout.HasColumns(Kind)
                ? $"Name the {extra} extra {(extra == 1 ? "column" : "columns")} in file order with --columns, from "
                    + $"{string.Join(", ", Enum.GetValues<BddColumn>().Select(BddLayout.NameOf))}."
            : _namedColumns > 0 && BddLayout.HasColumns(Kind) ? "Check --columns, and that the file is whole."
            : "Check that the file is whole and of this kind.";
        return new($" has {count} {(count == 1 ? "field" : "fields")} where {expected} are expected. {advice}");
    }

    /// <summary>Every record has a field that is a number, but for a provider without a type.</summary>
    private bool IsHeader(string[] fields) =>
        fields.Length >= BddLayout.Shortest(Kind, []).Length
        && Array.TrueForAll(fields, field => field.Any(char.IsLetter))
        && (Kind != RecordKind.Provider || fields[0].Length > 4 || fields[0].ToUpperInvariant() is "SPID" or "ID");
}
