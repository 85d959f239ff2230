using System.Net;
using Lsms.Client.Cmip;

namespace Lsms.Tests.Wires;

internal sealed class CmipEnds : IWireEnds
{
    private readonly CmipListener _listener;

    public CmipEnds(
        TestKeys keys,
        TimeProvider clock,
        Func<IMessageChannel, Task> serve,
        Action<string>? refused = null,
        Func<IPEndPoint, IPEndPoint>? via = null
    )
    {
        _listener = new(new(IPAddress.Loopback, 0), NpacIdentity(keys, clock), serve, refused);
        Lsms = new CmipTransport(
            new()
            {
                Primary = $"{via?.Invoke(Address) ?? Address}",
                PrivateKeys = keys["lsms-private"],
                NpacKeys = keys["npac-public"],
            },
            new()
            {
                Spid = "1234",
                Region = Region.Midwest,
                TimeProvider = clock,
            }
        );
    }

    public IPEndPoint Address => _listener.Address;

    public INpacTransport Lsms { get; }

    public static CmipIdentity NpacIdentity(TestKeys keys, TimeProvider clock) =>
        new(Region.Midwest, null, keys["npac-private"], spid => spid == "1234" ? keys["lsms-public"] : null, clock);

    public static CmipIdentity LsmsIdentity(TestKeys keys, TimeProvider clock) =>
        new(Region.Midwest, Spid.Parse("1234"), keys["lsms-private"], _ => keys["npac-public"], clock);

    public ValueTask DisposeAsync() => _listener.DisposeAsync();
}
