using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Threading.Channels;
using System.Xml.Linq;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Lsms.Tests.Wires;

/// <summary>A client on the XML transport, with an NPAC core, to which a test can post in the NPAC's name.</summary>
internal sealed class XmlRig : IAsyncDisposable
{
    private readonly FakeLogCollector _log = new();
    private readonly List<XElement> _replies = [];
    private ILoggerFactory _loggers = null!;
    private XmlEnds _ends = null!;
    private LsmsClient _client = null!;

    public static DateTimeOffset Now => At(60);

    public TestKeys Keys { get; } = new();

    public RoutingStore Store { get; } = RoutingStore.CreateInMemory();

    public string Log => string.Join('\n', _log.GetSnapshot().Select(record => record.Message));

    public static async Task<XmlRig> StartAsync()
    {
        var (rig, clock) = (new XmlRig(), new FakeTimeProvider(Now));
        var npac = new NpacCore(new() { TimeProvider = clock });
        npac.AddLsms("1234", Bench.Xml);
        rig._loggers = LoggerFactory.Create(logging => logging.AddProvider(new FakeLoggerProvider(rig._log)));
        rig._ends = await XmlEnds.StartAsync(rig.Keys, clock, channel => npac.ServeAsync(channel), rig._loggers);
        rig._ends.SentByLsms = Channel.CreateUnbounded<XDocument>();
        rig._client = new(
            rig._ends.Lsms,
            rig.Store,
            new()
            {
                Spid = "1234",
                Region = Region.Midwest,
                TimeProvider = clock,
            }
        );
        await rig._client.StartAsync();
        await rig._client.WaitUntilCurrentAsync();
        return rig;
    }

    public static string Batch(params IEnumerable<string> messages) => XmlText.Batch(Now, XmlEnds.Key, messages);

    public static string Value(XContainer xml, string name) =>
        xml.Descendants().First(element => element.Name.LocalName == name).Value;

    /// <summary>Posts on a new connection, and returns the acknowledgement's code.</summary>
    public async Task<string> PostAsync(string xml, string? certificate = "npac", TestKeys? keys = null)
    {
        using var http = Connect(certificate, keys);
        return await PostAsync(http, Encoding.UTF8.GetBytes(xml));
    }

    public async Task<string> PostAsync(HttpClient http, byte[] body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, _ends.LsmsUrl) { Content = new ByteArrayContent(body) };
        request.Headers.ExpectContinue = body.Length > 1 << 20;
        using var response = await http.SendAsync(request);
        return Value(XDocument.Parse(await response.Content.ReadAsStringAsync()), "basic_code");
    }

    /// <summary>A client that trusts only the certificate that is in the LSMS's file now.</summary>
    public HttpClient Connect(string? certificate = "npac", TestKeys? keys = null)
    {
        var own = certificate is null
            ? null
            : X509Certificate2.CreateFromPemFile((keys ?? Keys)[$"{certificate}.pem"], (keys ?? Keys)[$"{certificate}.key"]);
        using var expected = X509CertificateLoader.LoadCertificateFromFile(Keys["lsms.pem"]);
        string serial = expected.SerialNumber;
        var tls = new SslClientAuthenticationOptions
        {
            LocalCertificateSelectionCallback = (_, _, _, _, _) => own!,
            RemoteCertificateValidationCallback = (_, shown, _, _) => shown?.GetSerialNumberString() == serial,
        };
        return new(
            new SocketsHttpHandler
            {
                UseProxy = false,
                SslOptions = tls,
                Expect100ContinueTimeout = TimeSpan.FromMinutes(1),
            }
        );
    }

    /// <summary>Waits for the LSMS's later reply to a message, and returns its operation and code.</summary>
    public async Task<string> ReplyAsync(int invokeId)
    {
        XElement? reply;
        while ((reply = _replies.Find(message => Value(message, "invoke_id") == $"{invokeId}")) is null)
        {
            var sent = await _ends.SentByLsms!.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));
            _replies.AddRange(sent.Descendants().Where(element => element.Name.LocalName == "Message"));
        }

        _replies.Remove(reply);
        return $"{reply.Elements().Last().Name.LocalName} {Value(reply, "basic_code")}";
    }

    public async ValueTask DisposeAsync()
    {
        await _client.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _ends.DisposeAsync();
        await Store.DisposeAsync();
        _loggers.Dispose();
        Keys.Dispose();
    }
}
