namespace Lsms.Client.Cmip;

/// <summary>What a request was, as far as its replies need to know.</summary>
/// <param name="Operation">The CMIP operation.</param>
/// <param name="Object">The class and name of its base object.</param>
/// <param name="Type">The OID of its action or event.</param>
internal sealed record Invocation(int Operation, byte[] Object, string? Type = null);
