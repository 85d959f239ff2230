namespace Lsms.Client.Messages;

/// <summary>Reads one of the NPAC's container objects, which shows only that it is there. CMIP only.</summary>
public sealed record ContainerRequest(NpacContainer Container) : Message;
