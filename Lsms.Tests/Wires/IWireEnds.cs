namespace Lsms.Tests.Wires;

/// <summary>Both ends of a real transport on loopback.</summary>
internal interface IWireEnds : IAsyncDisposable
{
    INpacTransport Lsms { get; }
}
