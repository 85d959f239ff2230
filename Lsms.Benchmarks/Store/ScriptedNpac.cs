using System.Threading.Channels;
using Lsms.Cli.Setup;
using Lsms.Client.Messages;
using Lsms.Hosting;
using Lsms.Hosting.Xml;
using Microsoft.Extensions.Logging.Abstractions;
using static Lsms.Benchmarks.Report;

namespace Lsms.Benchmarks.Store;

/// <summary>An NPAC that does nothing but send prepared downloads to a real client, one change each, and time the replies.</summary>
internal static class ScriptedNpac
{
    public const int InFlight = 100;

    private static readonly LsmsClientOptions Options = new() { Spid = "1234", Region = Region.Midwest };

    public static Task<double> SendInProcessAsync(RoutingStore store, Change[] changes)
    {
        var (toLsms, toNpac) = (Channel.CreateUnbounded<Message>(), Channel.CreateUnbounded<Message>());
        return SendAsync(
            store,
            changes,
            new OneChannel(new QueueChannel(toLsms, toNpac)),
            Task.FromResult<IMessageChannel>(new QueueChannel(toNpac, toLsms))
        );
    }

    public static async Task<double> SendOverTlsAsync(RoutingStore store, Change[] changes, string folder)
    {
        var now = TimeProvider.System.GetUtcNow();
        using var keys = new DevelopmentKeys(folder, now);
        var accepted = new TaskCompletionSource<IMessageChannel>(TaskCreationOptions.RunContinuationsAsynchronously);
        var link = new XmlNpacLink(Spid.Parse("1234"), "key", Region.Midwest, channel =>
            Task.FromResult(accepted.TrySetResult(channel))
        );
        await using var npac = new XmlEndpoint(
            Tls(TlsFiles.NpacType),
            Region.Midwest,
            isNpac: true,
            [link.Peer],
            TimeProvider.System,
            NullLogger.Instance
        );
        await using var lsms = new XmlTransport(
            Tls(TlsFiles.LsmsType) with
            {
                Primary = $"https://{await npac.ListenAsync()}/",
                Key = "key",
            },
            Options
        );
        var url = new Uri($"https://{await lsms.ListenAsync()}/");
        link.Connect = () => npac.Open(link.Peer, url);
        return await SendAsync(store, changes, lsms, accepted.Task);

        XmlTransportOptions Tls(string type)
        {
            keys.WriteCertificate(type, type, "1234", Region.Midwest, now.AddDays(1));
            string path = Path.Combine(folder, type);
            return new()
            {
                Listen = "127.0.0.1:0",
                Certificate = $"{path}.pem",
                CertificateKey = $"{path}.key",
                Authority = Path.Combine(folder, "authority.pem"),
            };
        }
    }

    private static async Task<double> SendAsync(
        RoutingStore store,
        Change[] changes,
        INpacTransport transport,
        Task<IMessageChannel> accepted
    )
    {
        var time = RegionGenerator.Created;
        await using var client = new LsmsClient(transport, store, Options);
        await client.StartAsync();
        await using var npac = await accepted;
        await npac.SendAsync(new Reply { InvokeId = (await npac.ReceiveAsync(default))!.InvokeId, SentAt = time }, default);
        return await SecondsAsync(async () =>
        {
            for (int sent = 0, answered = 0; answered < changes.Length;)
            {
                for (; sent < Math.Min(changes.Length, answered + InFlight); sent++)
                {
                    await npac.SendAsync(new Download([changes[sent]]) { InvokeId = sent, SentAt = changes[sent].Time }, default);
                }

                var message = await npac.ReceiveAsync(default);
                Require(message is Reply { Error: null } or QueryRequest, "a download was refused");
                answered += message is Reply ? 1 : 0;
                await (
                    message is QueryRequest
                        ? npac.SendAsync(new QueryReply([]) { InvokeId = message.InvokeId, SentAt = time }, default)
                        : default
                );
            }
        });
    }

    private sealed class OneChannel(IMessageChannel channel) : INpacTransport
    {
        public NpacInterface NpacInterface => NpacInterface.Xml;

        public ValueTask<IMessageChannel> ConnectAsync(NpacHost host, CancellationToken cancellationToken) => new(channel);
    }
}
