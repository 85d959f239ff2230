using System.Globalization;
using System.IO.Hashing;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace Lsms.Hosting.Lookups;

/// <summary>A stateless redirect server: an INVITE is answered with its number's route in the Contact (RFC 4694).</summary>
internal sealed partial class SipResponder(RoutingStore store, LookupOptions options) : IResponder
{
    private const int DefaultPort = 5060;
    private const string Allow = "Allow: INVITE, ACK, CANCEL, OPTIONS\r\n";

    private readonly AnswerForm _form = new(options);

    public int MaxRequestBytes => 16 << 10;

    public int Measure(ReadOnlySpan<byte> stream)
    {
        // Line ends between requests are keep-alives.
        int start = stream.IndexOfAnyExcept("\r\n"u8),
            end = stream.IndexOf("\r\n\r\n"u8) + 4;
        return start != 0
                ? (
                    start > 0 ? start
                    : stream.Length < 4 ? 0
                    : stream.Length
                )
            : end < 4 ? 0
            : SipRequest.Read(stream) is not { } request
            || !int.TryParse(request["content-length"] ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out int body)
            || body > MaxRequestBytes
                ? -1
            : end + body <= stream.Length ? end + body
            : 0;
    }

    public int Answer(ReadOnlySpan<byte> request, Span<byte> answer, IPEndPoint source, bool isStream, ref int answerPort)
    {
        if (isStream && request.SequenceEqual("\r\n\r\n"u8))
        {
            return Encoding.Latin1.GetBytes("\r\n", answer);
        }

        if (
            SipRequest.Read(request) is not { Method: not "ACK" } sip
            || sip["via"] is not { } top
            || TopVia().Match(top) is not { Success: true } via
        )
        {
            return 0;
        }

        // The answer goes to where the request came from, whatever host it names, so nobody can aim it at a third party.
        var (status, extra) = Decide(sip);
        bool wantsSourcePort = SourcePort().IsMatch(via.Value);
        answerPort =
            wantsSourcePort ? source.Port
            : ushort.TryParse(via.Groups["port"].Value, CultureInfo.InvariantCulture, out ushort port) && port > 0 ? port
            : DefaultPort;
        string stamped =
            SourcePort().Replace(via.Value.TrimEnd(), $";rport={source.Port}")
            + (
                wantsSourcePort || via.Groups["host"].Value.Trim('[', ']') != $"{source.Address}"
                    ? $";received={source.Address}"
                    : ""
            );
        string? to =
            sip["to"] is { } given && !HasTag().IsMatch(given[(given.LastIndexOf('>') + 1)..])
                ? $"{given};tag={XxHash64.HashToUInt64(Encoding.Latin1.GetBytes($"{sip["call-id"]}|{sip["from"]}")):x}"
                : sip["to"];
        string text =
            $"SIP/2.0 {status}\r\n"
            + string.Concat(sip.Headers["via"].Skip(1).Prepend(stamped + top[via.Length..]).Select(value => Line("Via", value)))
            + $"{Line("From", sip["from"])}{Line("To", to)}{Line("Call-ID", sip["call-id"])}{Line("CSeq", sip["cseq"])}{extra}Content-Length: 0\r\n\r\n";
        return Encoding.Latin1.TryGetBytes(text, answer, out int length) ? length : 0;

        static string Line(string name, string? value) => value is null ? "" : $"{name}: {value}\r\n";
    }

    [GeneratedRegex(
        @"^SIP\s*/\s*2\.0\s*/\s*\w+\s+(?<host>\[[0-9a-f:.]+\]|[\w.-]+)(\s*:\s*(?<port>[0-9]{1,5}))?[^,]*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TopVia();

    [GeneratedRegex(@";\s*rport(=[0-9]*)?(?=\s*(;|$))", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SourcePort();

    [GeneratedRegex(@";\s*tag\s*=", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HasTag();

    [GeneratedRegex(
        @"^(tel:(?<number>[^;]*)(;.*)?|(?<scheme>sips?):((?<number>[^;:@]*)[^@]*@)?(?<host>(\[[0-9a-f:.]+\]|[a-z0-9.-]+)(:[0-9]{1,5})?)([;?].*)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking
    )]
    private static partial Regex RequestUri();

    private (string Status, string Headers) Decide(SipRequest sip)
    {
        var uri = RequestUri().Match(sip.Uri);
        return sip switch
        {
            _ when !sip.Version.Equals("SIP/2.0", StringComparison.OrdinalIgnoreCase) => ("505 Version Not Supported", ""),
            _ when sip["from"] is null
                    || sip["to"] is null
                    || sip["call-id"] is null
                    || sip["cseq"]?.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is not [_, var method]
                    || method != sip.Method => ("400 Bad Request", ""),
            { Method: "OPTIONS" } => ("200 OK", Allow),
            { Method: "CANCEL" } => ("481 Call/Transaction Does Not Exist", ""),
            { Method: not "INVITE" } => ("405 Method Not Allowed", Allow),
            _ when !uri.Success => (
                sip.Uri.Split(':')[0].ToLowerInvariant() is "sip" or "sips" or "tel"
                    ? "400 Bad Request"
                    : "416 Unsupported URI Scheme",
                ""
            ),
            _ when PhoneNumber.TryParse(Uri.UnescapeDataString(uri.Groups["number"].Value), out var tn) => Redirect(
                store.Lookup(tn),
                uri.Groups
            ),
            _ => ("484 Address Incomplete", ""),
        };
    }

    private (string Status, string Headers) Redirect(Route route, GroupCollection uri)
    {
        Span<byte> bytes = stackalloc byte[AnswerForm.MaxBytes];
        string number = Encoding.ASCII.GetString(bytes[.._form.Write(route, bytes)]);
        return route.Result == RouteResult.NotCovered
            ? ("404 Not Found", "")
            : (
                "302 Moved Temporarily",
                uri["host"].Success
                    ? $"Contact: <{uri["scheme"].Value.ToLowerInvariant()}:{number}@{uri["host"]};user=phone>\r\n"
                    : $"Contact: <tel:{number}>\r\n"
            );
    }
}
