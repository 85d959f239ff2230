namespace Lsms.Store;

/// <summary>New values for some attributes of a record.</summary>
public sealed record ModifyChange : Change
{
    /// <summary>States the changed attributes as of the NPAC's time.</summary>
    /// <exception cref="ArgumentException">The patch has an attribute that this kind of record lacks.</exception>
    public ModifyChange(RecordKey key, RecordPatch patch, DateTimeOffset time)
        : base(time)
    {
        ArgumentNullException.ThrowIfNull(patch);
        foreach (var field in patch.Values.Keys.Where(field => !RecordFields.Has(key.Kind, field)))
        {
            throw new ArgumentException($"A {key.Kind} has no {field}.", nameof(patch));
        }

        (Key, Patch) = (key, patch);
    }

    /// <inheritdoc/>
    public override RecordKey Key { get; }

    /// <summary>The attributes that change.</summary>
    public RecordPatch Patch { get; }
}
