using System.Reflection;
using Xunit.Sdk;

namespace Lsms.Tests.Conformance;

/// <summary>Runs a case on every wire of some interfaces (by default, both), once for each further value.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class OnAttribute(params NpacInterface[] interfaces) : DataAttribute
{
    public object[] With { get; set; } = [];

    public NpacInterface[] Interfaces => interfaces;

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) =>
        Enum.GetValues<Wire>()
            .Where(wire => interfaces.Length == 0 || interfaces.Contains(Plan.InterfaceOf(wire)))
            .SelectMany(wire =>
                With.Length == 0
                    ?
                    [
                        [wire],
                    ]
                    : With.Select(value => new[] { wire, value })
            );
}
