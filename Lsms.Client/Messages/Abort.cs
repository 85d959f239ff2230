namespace Lsms.Client.Messages;

/// <summary>Ends an association at once.</summary>
public sealed record Abort(NpacError Reason) : Message;
