using System.Text;
using System.Xml;
using System.Xml.Linq;
using Lsms.Client.Messages;
using static Lsms.Client.Xml.XmlNames;
using static Lsms.Client.Xml.XmlValues;

namespace Lsms.Client.Xml;

/// <summary>The body of one POST: a header and some messages. It is read and written a message at a time, within fixed limits.</summary>
internal sealed record XmlBatch(XmlBatch.Heading Head, bool IsToLsms, List<XmlBatch.Item> Items)
{
    public const int MaxBytes = 5 << 20;
    public const int MaxMessages = 100;
    public const int MaxDepth = 16;

    private static readonly XmlReaderSettings Reading = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
    };
    private static readonly XmlWriterSettings Writing = new()
    {
        Encoding = new UTF8Encoding(),
        NewLineHandling = NewLineHandling.Entitize,
    };

    public static XElement Envelop(Message message, string replyName) =>
        new(
            Envelope,
            Leaf(InvokeId, message.InvokeId),
            Leaf(Origination, message.SentAt),
            XmlOperations.Write(message, replyName)
        );

    /// <summary>Writes as many messages as surely fit, and at least one.</summary>
    public static (byte[] Body, int Count) Write(Heading head, bool toLsms, IReadOnlyList<XElement> envelopes)
    {
        using var body = new MemoryStream();
        int count = 0;
        using (var xml = XmlWriter.Create(body, Writing))
        {
            xml.WriteStartElement(Root.LocalName, Root.NamespaceName);
            xml.WriteAttributeString("xmlns", "xsi", null, Nil.NamespaceName);
            new XElement(
                Header,
                Leaf(XmlNames.Version, head.Version),
                Leaf(SpId, head.Spid),
                Leaf(SpKey, head.Key),
                Leaf(NpacRegion, Regions[(int)head.Region]),
                Leaf(Departure, head.Departure)
            ).WriteTo(xml);
            Array.ForEach([Content, toLsms ? ToLsms : ToNpac], name => xml.WriteStartElement(name.LocalName, name.NamespaceName));

            // A message with many records goes first in its batch, so that only its own size can break the limit.
            for (
                ;
                count < Math.Min(MaxMessages, envelopes.Count)
                    && (count == 0 || (body.Length < MaxBytes / 5 && !envelopes[count].Descendants().Skip(1000).Any()));
                xml.Flush()
            )
            {
                envelopes[count++].WriteTo(xml);
            }
        }

        return (body.ToArray(), count);
    }

    /// <exception cref="FormatException">The body as a whole is refused. A single message that is bad has an <see cref="Item.Error"/>.</exception>
    public static XmlBatch Read(Stream body)
    {
        var (head, toLsms, items) = ((Heading?)null, (bool?)null, new List<Item>());
        ReadAll(body, Root, xml =>
        {
            var name = XName.Get(xml.LocalName, xml.NamespaceURI);
            if (xml.Depth == 1 && name == Header && ReadElement(xml) is var header)
            {
                head = new(
                    header.Required(XmlNames.Version, text => text),
                    header.Required(SpId, Spid.Parse),
                    header.Required(SpKey, text => text),
                    header.Required(NpacRegion, OneOf<Region>(Regions)),
                    header.Required(Departure, Time)
                );
            }
            else if (xml.Depth == 2 && (name == ToLsms || name == ToNpac))
            {
                toLsms = toLsms is null ? name == ToLsms : throw new FormatException("A batch goes one way.");
            }
            else if (xml.Depth == 3 && name == Envelope)
            {
                items.Add(
                    items.Count < MaxMessages
                        ? ReadItem(ReadElement(xml))
                        : throw new FormatException($"A batch holds at most {MaxMessages} messages.")
                );
            }
        });
        return head is null || toLsms is null || items.Count == 0
                ? throw new FormatException("The batch lacks its header or its messages.")
            : head.Version.Split('.')[0] != SchemaVersion.Split('.')[0]
                ? throw new FormatException($"The major schema version must be that of {SchemaVersion}.")
            : new(head, toLsms.Value, items);
    }

    public static byte[] WriteAck(NpacError? error)
    {
        using var body = new MemoryStream();
        using (var xml = XmlWriter.Create(body, Writing))
        {
            new XElement(SyncAck, WriteStatus(error)).WriteTo(xml);
        }

        return body.ToArray();
    }

    public static NpacError? ReadAck(Stream body)
    {
        NpacError? error = null;
        ReadAll(body, SyncAck, xml => error = ReadStatus(ReadElement(xml)));
        return error;
    }

    private static void ReadAll(Stream body, XName root, Action<XmlReader> onElement)
    {
        try
        {
            using var xml = XmlReader.Create(body, Reading);
            while (Next(xml))
            {
                if (xml.NodeType == XmlNodeType.Element)
                {
                    onElement(
                        xml.Depth > 0 || XName.Get(xml.LocalName, xml.NamespaceURI) == root
                            ? xml
                            : throw new FormatException($"The root element must be {root}.")
                    );
                }
            }
        }
        catch (Exception e) when (e is XmlException or ArgumentException)
        {
            // The parser's own message may quote the body, and with it the key.
            throw new FormatException(
                $"The XML is not well-formed, or has a DTD (line {(e as XmlException)?.LineNumber}, position {(e as XmlException)?.LinePosition})."
            );
        }
    }

    private static bool Next(XmlReader xml) =>
        xml.Read() && (xml.Depth <= MaxDepth ? true : throw new FormatException($"Elements nest at most {MaxDepth} deep."));

    private static XElement ReadElement(XmlReader xml)
    {
        var element = new XElement(XName.Get(xml.LocalName, xml.NamespaceURI));
        element.SetAttributeValue(Nil, xml.GetAttribute(Nil.LocalName, Nil.NamespaceName));
        for (bool open = !xml.IsEmptyElement; open && Next(xml) && xml.NodeType != XmlNodeType.EndElement;)
        {
            element.Add(xml.NodeType == XmlNodeType.Element ? ReadElement(xml) : new XText(xml.Value));
        }

        return element;
    }

    private static Item ReadItem(XElement envelope)
    {
        int invokeId = envelope.Required(InvokeId, Integer);
        try
        {
            var sentAt = envelope.Required(Origination, Time);
            return new(XmlOperations.Read(envelope, sentAt) with { InvokeId = invokeId, SentAt = sentAt }, null);
        }
        catch (Exception e) when (e is FormatException or ArgumentException)
        {
            // A reply that cannot be read fails its request. Anything else is answered with the error.
            var error = new Reply
            {
                InvokeId = invokeId,
                Error = new(
                    NpacErrorCode.ProcessingFailure,
                    e is FormatException ? e.Message : "A value does not fit its record."
                ),
            };
            return XmlOperations.IsReply(envelope) ? new(error, null) : new(null, error);
        }
    }

    internal sealed record Heading(string Version, Spid Spid, string Key, Region Region, DateTimeOffset Departure);

    /// <summary>A message, or the error to answer it with.</summary>
    internal sealed record Item(Message? Message, Reply? Error);
}
