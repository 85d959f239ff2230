using static Lsms.Client.Cmip.Ber;

namespace Lsms.Client.Cmip;

/// <summary>The parts of CMIP's operations (X.711) that this profile uses.</summary>
internal static class CmipPdu
{
    public const int EventReport = 1,
        LinkedReply = 2,
        Get = 3,
        Set = 5,
        Action = 7,
        Create = 8,
        Delete = 9;
    public const int NoSuchObjectInstance = 1,
        AccessDenied = 2,
        InvalidAttributeValue = 6,
        ProcessingFailure = 10,
        ComplexityLimitation = 20;
    public const int AccessControlTag = 5,
        CurrentTimeTag = 5,
        ResultTag = 6,
        ScopeTag = 7,
        CreateAttributesTag = 7,
        ArgumentTag = 12;
    public const int LinkedGetResult = 0,
        LinkedActionResult = 4;
    public const int Item = 8,
        And = 9,
        Or = 10,
        Not = 11;

    // The ordering tests compare the value in the filter with the attribute, not the other way round.
    public const int Equality = 0,
        AtMost = 2,
        AtLeast = 3;

    private const int SetToDefault = 3;

    public static byte[] FirstLevel => Tagged(ScopeTag, Integer(1));

    /// <summary>An object's class, and its name as one attribute.</summary>
    public static byte[] Object(string objectClass, string attribute, byte[] value) =>
        Join(Oid(objectClass, 0), Name(attribute, value));

    public static byte[] Name(string attribute, byte[] value) => Tagged(2, Ber.Set(Sequence(Oid(attribute), value)));

    public static (string Attribute, BerValue Value) NameOf(BerValue argument) =>
        argument[1].Items is [.., var last] ? (last[0][0].Oid(), last[0][1]) : throw BerValue.Malformed("an object has no name");

    public static byte[]? Attribute(string id, byte[]? value) => value is null ? null : Sequence(Oid(id, 0), value);

    public static Dictionary<string, BerValue> ReadAttributes(BerValue? list) =>
        (list?.Items ?? [])
            .DistinctBy(attribute => attribute[0].Oid())
            .ToDictionary(attribute => attribute[0].Oid(), attribute => attribute[1]);

    /// <summary>Replaces an attribute's value, or without a value sets it to its default, which is none.</summary>
    public static byte[] Modification(string id, byte[]? value) =>
        Sequence(value is null ? Integer(SetToDefault, 2) : null, Oid(id, 0), value);

    public static Dictionary<string, BerValue?> ReadModifications(BerValue list) =>
        list.Items.ToDictionary(
            one => one.Require(0).Oid(),
            one =>
                (one.Find(2) is { } operation && one[0] == operation ? operation.Int() : 0) switch
                {
                    0 => one[one[0].Number == 2 ? 2 : 1],
                    SetToDefault => (BerValue?)null,
                    _ => throw BerValue.Malformed("an attribute is not a set"),
                }
        );

    public static byte[] Test(int test, string id, byte[] value) => Tagged(Item, Tagged(test, Oid(id, 0), value));

    public static BerValue? FilterOf(BerValue argument) =>
        argument.Items.FirstOrDefault(item => item.Number is >= Item and <= Not);

    /// <summary>The type and information of an action, or of its reply.</summary>
    public static byte[] ActionPart(int tag, string type, byte[] information) =>
        Tagged(tag, Oid(type, 2), Tagged(4, information));
}
