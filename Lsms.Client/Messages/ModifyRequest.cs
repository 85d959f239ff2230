using Lsms.Store;

namespace Lsms.Client.Messages;

/// <summary>Asks the NPAC to change network data. It allows that to its own staff only. CMIP only.</summary>
public sealed record ModifyRequest(RecordKey Key, RecordPatch Patch) : Message;
