using System.Text.Unicode;

namespace Lsms.Hosting.Lookups;

/// <summary>Writes a route as the parameters of RFC 4694, in the forms that the settings ask for.</summary>
internal sealed class AnswerForm(LookupOptions options)
{
    public const int MaxBytes = 48;

    private readonly string _prefix = options.NumberForm switch
    {
        NumberForm.E164 => "+1",
        NumberForm.ElevenDigits => "1",
        _ => "",
    };

    /// <summary>The number to route on. A record on the pseudo-LRN has none of its own, like a number that is not ported.</summary>
    public long? RoutingNumber(in Route route) =>
        route.Lrn?.Value ?? (options.NotPortedForm == NotPortedForm.OwnNumber ? route.Tn.Value : null);

    /// <summary>Writes such as <c>+13125550142;npdi;rn=+17735550000</c>, and returns its length.</summary>
    public int Write(in Route route, Span<byte> text)
    {
        _ = RoutingNumber(route) is { } rn
            ? Utf8.TryWrite(text, $"{_prefix}{route.Tn.Value};npdi;rn={_prefix}{rn}", out int length)
            : Utf8.TryWrite(text, $"{_prefix}{route.Tn.Value};npdi", out length);
        return length;
    }
}
