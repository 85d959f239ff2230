using static Lsms.Client.Cmip.Ber;

namespace Lsms.Client.Cmip;

/// <summary>One remote operation unit (X.880).</summary>
/// <param name="Kind">Invoke, result, error or reject.</param>
/// <param name="InvokeId">Its invoke id; for a linked reply, that of the request.</param>
/// <param name="Code">The operation, error or problem.</param>
/// <param name="Value">The argument, result or parameter.</param>
internal sealed record Rose(int Kind, int InvokeId, int Code, BerValue? Value)
{
    public const int Invoke = 1,
        Result = 2,
        Error = 3,
        Reject = 4;
    public const int UnrecognizedOperation = 1,
        MistypedArgument = 2;

    public static byte[] WriteInvoke(int invokeId, int operation, byte[] argument, int? linkedId = null) =>
        Tagged(Invoke, Integer(invokeId), Integer(linkedId, 0), Integer(operation), argument);

    public static byte[] WriteResult(int invokeId, int operation, byte[] result) =>
        Tagged(Result, Integer(invokeId), Sequence(Integer(operation), result));

    public static byte[] WriteError(int invokeId, int error, byte[]? parameter) =>
        Tagged(Error, Integer(invokeId), Integer(error), parameter);

    public static byte[] WriteReject(int invokeId, int invokeProblem) =>
        Tagged(Reject, Integer(invokeId), Integer(invokeProblem, 1));

    public static Rose Read(BerValue unit) =>
        unit.Number switch
        {
            Invoke when unit[1].Number == 0 => new(Invoke, unit[1].Int(), unit[2].Int(), unit.Items.ElementAtOrDefault(3)),
            Invoke or Error => new(unit.Number, unit[0].Int(), unit[1].Int(), unit.Items.ElementAtOrDefault(2)),
            Result => unit.Items is [var id, var outcome]
                ? new(Result, id.Int(), outcome[0].Int(), outcome[1])
                : new(Result, unit[0].Int(), -1, null),
            Reject => new(Reject, unit[0].IsNull ? 0 : unit[0].Int(), unit[1].Int(), null),
            _ => throw BerValue.Malformed("it is no remote operation"),
        };
}
