using System.Collections.Concurrent;
using System.Threading.Channels;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using Lsms.Hosting;
using Lsms.Hosting.Xml;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Lsms.Tests.Wires;

/// <summary>Both XML endpoints. Disposing it fails the test if either sent anything that the XSD does not allow.</summary>
internal sealed class XmlEnds : IWireEnds
{
    public const string Key = "a-secret-key";

    private static readonly XmlSchemaSet Schema = LoadSchema();

    private readonly XmlEndpoint _npac;
    private readonly XmlTransport _lsms;
    private readonly ConcurrentQueue<string> _invalid = [];

    private XmlEnds(XmlEndpoint npac, XmlTransport lsms, Uri url)
    {
        (_npac, _lsms, LsmsUrl) = (npac, lsms, url);
        npac.Tap = body => Validate(body);
        lsms.Endpoint.Tap = body =>
        {
            var document = Validate(body);
            SentByLsms?.Writer.TryWrite(document);
        };
    }

    public INpacTransport Lsms => _lsms;

    public Uri LsmsUrl { get; }

    /// <summary>Set it to see the documents that the LSMS sends.</summary>
    public Channel<XDocument>? SentByLsms { get; set; }

    public static async Task<XmlEnds> StartAsync(
        TestKeys keys,
        TimeProvider clock,
        Func<IMessageChannel, Task> serve,
        ILoggerFactory? loggers = null
    )
    {
        loggers ??= NullLoggerFactory.Instance;
        var link = new XmlNpacLink(Spid.Parse("1234"), Key, Region.Midwest, serve);
        var npac = new XmlEndpoint(
            keys.Tls("npac"),
            Region.Midwest,
            isNpac: true,
            [link.Peer],
            clock,
            loggers.CreateLogger("Npac")
        );
        var lsms = new XmlTransport(
            keys.Tls("lsms") with
            {
                Primary = $"https://{await npac.ListenAsync()}/",
                Key = Key,
            },
            new()
            {
                Spid = "1234",
                Region = Region.Midwest,
                TimeProvider = clock,
                LoggerFactory = loggers,
            }
        );
        var url = new Uri($"https://{await lsms.ListenAsync()}/");
        link.Connect = () => npac.Open(link.Peer, url);
        return new(npac, lsms, url);
    }

    public async ValueTask DisposeAsync()
    {
        await _lsms.DisposeAsync();
        await _npac.DisposeAsync();
        Assert.Empty(_invalid);
    }

    private static XmlSchemaSet LoadSchema()
    {
        var schema = new XmlSchemaSet();
        using var file = XmlReader.Create(Repository.PathOf("Lsms.Client/Xml/lsms-xml.xsd"));
        schema.Add(null, file);
        schema.Compile();
        return schema;
    }

    private XDocument Validate(byte[] body)
    {
        var document = XDocument.Load(new MemoryStream(body));
        lock (Schema)
        {
            var root = (XmlSchemaElement)
                Schema.GlobalElements[new XmlQualifiedName(document.Root!.Name.LocalName, document.Root.Name.NamespaceName)]!;
            document.Root.Validate(root, Schema, (_, fault) => _invalid.Enqueue(fault.Message));
        }

        return document;
    }
}
