namespace Lsms.Store.Bdd;

/// <summary>One field of a row: how it is read, and for most roles which attribute it holds.</summary>
internal readonly record struct BddField(string Name, BddField.Use Role, RecordField Attribute = default)
{
    internal enum Use
    {
        Id,
        Number,
        Lrn,
        Spid,
        Born,
        Dpc,
        Ssn,
        LnpType,
        Reason,
        Type,
        ActivityTime,
        Text,
        SpidText,
        TimeText,
    }
}
