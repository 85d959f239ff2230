namespace Lsms.Client.Messages;

/// <summary>Asks a quiet peer to show that it is there.</summary>
public sealed record Heartbeat : Message;
