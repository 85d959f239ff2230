namespace Lsms.Npac.State;

/// <summary>The reasons for which the NPAC refuses a request. The application error codes are provisional.</summary>
internal static class Refusal
{
    public static readonly NpacError InvalidValue = Of(NpacErrorCode.InvalidValue, 7001);
    public static readonly NpacError AlreadyExists = Of(NpacErrorCode.InvalidValue, 7002);
    public static readonly NpacError HeldByAnother = Of(NpacErrorCode.ProcessingFailure, 7003);
    public static readonly NpacError NotFound = Of(NpacErrorCode.NotFound, 7004);
    public static readonly NpacError NotAllowed = Of(NpacErrorCode.AccessDenied, 7005);
    public static readonly NpacError InUse = Of(NpacErrorCode.ProcessingFailure, 7006);
    public static readonly NpacError WrongStatus = Of(NpacErrorCode.ProcessingFailure, 7007);
    public static readonly NpacError NoLata = Of(NpacErrorCode.ProcessingFailure, 7008);
    public static readonly NpacError WrongMode = Of(NpacErrorCode.Failed, 7009);
    public static readonly NpacError WrongActionId = Of(NpacErrorCode.Failed, 7010);
    public static readonly NpacError TimeRangeInvalid = Of(NpacErrorCode.TimeRangeInvalid, 7011);
    public static readonly NpacError CriteriaTooLarge = Of(NpacErrorCode.CriteriaTooLarge, 7012);
    public static readonly NpacError ResultsTooLarge = Of(NpacErrorCode.ResultsTooLarge, 7013);
    public static readonly NpacError ComplexityLimitation = Of(NpacErrorCode.ComplexityLimitation, 7014);
    public static readonly NpacError NotSupported = Of(NpacErrorCode.NotSupported, 7015);

    public static NpacException Because(NpacError reason, string text) => new(reason with { Text = text });

    public static void Unless([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool holds, NpacError reason, string text)
    {
        if (!holds)
        {
            throw Because(reason, text);
        }
    }

    private static NpacError Of(NpacErrorCode code, int applicationCode) => new(code) { ApplicationCode = applicationCode };
}
