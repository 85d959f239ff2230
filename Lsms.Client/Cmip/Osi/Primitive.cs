namespace Lsms.Client.Cmip;

/// <summary>What one unit of the upper layers does. The values are the session layer's SPDU identifiers.</summary>
internal enum Primitive : byte
{
    Data = 1,
    ReleaseRequest = 9,
    ReleaseResponse = 10,
    Refuse = 12,
    ConnectRequest = 13,
    ConnectResponse = 14,
    Abort = 25,
}
