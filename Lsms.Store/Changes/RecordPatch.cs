using System.Collections.Immutable;

namespace Lsms.Store;

/// <summary>The attributes that a modify changes. An absent attribute stays as it is; a null one is cleared.</summary>
public sealed record RecordPatch
{
    private readonly ImmutableSortedDictionary<RecordField, string?> _values;

    private RecordPatch(ImmutableSortedDictionary<RecordField, string?> values) => _values = values;

    /// <summary>A patch that changes nothing.</summary>
    public static RecordPatch Empty { get; } = new(ImmutableSortedDictionary<RecordField, string?>.Empty);

    /// <summary>The new values, as text.</summary>
    public IReadOnlyDictionary<RecordField, string?> Values => _values;

    /// <summary>The attributes in which two versions of a record differ, with their later values.</summary>
    public static RecordPatch Between(NpacRecord before, NpacRecord after) =>
        RecordFields
            .All.Where(field => RecordFields.Get(before, field) != RecordFields.Get(after, field))
            .Aggregate(Empty, (patch, field) => patch.With(field, RecordFields.Get(after, field)));

    /// <summary>Adds a new value, or null to clear the attribute.</summary>
    /// <exception cref="FormatException">The value does not fit the attribute.</exception>
    /// <exception cref="ArgumentException">The value is too long or out of range.</exception>
    public RecordPatch With(RecordField field, string? value) =>
        new(_values.SetItem(RecordValue.Defined(field), RecordFields.Normalize(field, value)));

    /// <summary>Gives a copy of the record with the new values, and <see cref="DownloadReason.Modified"/> as its reason.</summary>
    public T ApplyTo<T>(T record)
        where T : NpacRecord
    {
        NpacRecord result = record;
        foreach (var (field, value) in _values)
        {
            result = RecordFields.Set(result, field, value);
        }

        return (T)(result with { DownloadReason = DownloadReason.Modified });
    }

    /// <summary>Whether both patches set the same values.</summary>
    public bool Equals(RecordPatch? other) => other is not null && _values.SequenceEqual(other._values);

    /// <inheritdoc/>
    public override int GetHashCode() => _values.Aggregate(0, (hash, pair) => HashCode.Combine(hash, pair.Key, pair.Value));

    /// <summary>The attributes and their values.</summary>
    public override string ToString() => string.Join(", ", _values.Select(pair => $"{pair.Key}={pair.Value}"));

    internal static RecordPatch OfChecked(KeyValuePair<RecordField, string?>[] values) => new(Empty._values.AddRange(values));
}
