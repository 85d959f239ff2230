namespace Lsms.Client.Messages;

/// <summary>Ends an association in good order.</summary>
public sealed record ReleaseRequest : Message;
