using System.Text;
using System.Text.RegularExpressions;

namespace Lsms.Hosting.Lookups;

/// <summary>The request line and headers of a SIP request (RFC 3261). No value holds a control character, so none can start a header.</summary>
internal sealed partial record SipRequest(string Method, string Uri, string Version, ILookup<string, string> Headers)
{
    public string? this[string header] => Headers[header].FirstOrDefault();

    /// <summary>Reads up to the empty line. Null if it is no request, or is malformed.</summary>
    public static SipRequest? Read(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.TrimStart("\r\n"u8);
        int end = bytes.IndexOf("\r\n\r\n"u8);

        // Latin-1 gives every byte back as it came.
        string[] lines = end < 0 ? [] : Fold().Replace(Encoding.Latin1.GetString(bytes[..end]), " ").Split("\r\n");
        if (
            lines is not [var first, .. var headers]
            || first.Split(' ') is not [var method, var uri, var version]
            || !version.StartsWith("SIP/", StringComparison.OrdinalIgnoreCase)
            || lines.Any(line => line.Any(c => c is (< ' ' and not '\t') or '\u007F'))
            || !headers.All(line => line.IndexOf(':', StringComparison.Ordinal) > 0)
        )
        {
            return null;
        }

        return new(
            method,
            uri,
            version,
            headers
                .Select(line => line.Split(':', 2))
                .ToLookup(pair => LongName(pair[0].Trim(' ', '\t').ToLowerInvariant()), pair => pair[1].Trim(' ', '\t'))
        );
    }

    private static string LongName(string name) =>
        name switch
        {
            "v" => "via",
            "f" => "from",
            "t" => "to",
            "i" => "call-id",
            "l" => "content-length",
            _ => name,
        };

    [GeneratedRegex(@"\r\n[ \t]+")]
    private static partial Regex Fold();
}
