using static Lsms.Client.Cmip.Ber;

namespace Lsms.Client.Cmip;

/// <summary>Association control (X.227), with the user information that CMIP (X.711) puts in it.</summary>
internal static class Acse
{
    private const string SystemsManagement = "2.9.0.0.2";
    private const int UserInformation = 30;

    // Multiple object selection, filter and multiple reply.
    private static readonly byte[] FunctionalUnits = Bits(0b1110_0000, 5, 1);
    private static readonly byte[] Version2 = Bits(0b0100_0000, 6, 0);

    public static byte[] Request(int context, byte[] accessControl) =>
        Constructed(Application(0), Tagged(1, Oid(SystemsManagement)), Associate(context, accessControl));

    /// <summary>An association that is accepted. One that is not is aborted.</summary>
    public static byte[] Response(int context, byte[] accessControl) =>
        Constructed(
            Application(1),
            Tagged(1, Oid(SystemsManagement)),
            Tagged(2, Integer(0)),
            Tagged(3, Tagged(1, Integer(0))),
            Associate(context, accessControl)
        );

    public static byte[] ReleaseRequest() => Constructed(Application(2), Integer(0, 0));

    public static byte[] ReleaseResponse() => Constructed(Application(3), Integer(0, 0));

    public static byte[] Abort(int context, byte[] userInfo) =>
        Constructed(Application(4), Integer(0, 0), Carry(context, Sequence(Integer(0, 0), Tagged(1, userInfo))));

    public static bool IsAccepted(BerValue response) => response.Require(2)[0].Int() == 0;

    public static BerValue AccessControlOf(BerValue apdu) => apdu.Require(UserInformation)[0].Embedded.Require(2)[0];

    public static BerValue? AbortInfoOf(BerValue? apdu) => apdu?.Find(UserInformation)?[0].Embedded.Find(1)?[0];

    private static byte[] Associate(int context, byte[] accessControl) =>
        Carry(context, Sequence(Version2, FunctionalUnits, Tagged(2, accessControl)));

    private static byte[] Carry(int context, byte[] value) => Tagged(UserInformation, External(Integer(context)!, value));
}
