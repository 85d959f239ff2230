using System.Net.Http.Headers;
using System.Xml.Linq;

namespace Lsms.Client.Xml;

/// <summary>Posts batches to one peer. A retry has a new departure time, and the same invoke ids and origination times.</summary>
internal sealed class XmlPoster(HttpClient http, Uri url, XmlBatch.Heading heading, bool toLsms, TimeProvider clock)
{
    private const int Attempts = 3;

    /// <summary>Sees each body before it is sent.</summary>
    public Action<byte[]>? Tap { get; init; }

    /// <summary>Returns how many of the messages the peer took. A session's first POST is not retried: the next bind is.</summary>
    /// <exception cref="NpacException">The peer refused them, or cannot be reached.</exception>
    public async Task<int> PostAsync(IReadOnlyList<XElement> envelopes, bool isFirst, CancellationToken cancellationToken)
    {
        for (int attempt = 1; ; attempt++)
        {
            var (body, count) = XmlBatch.Write(heading with { Departure = clock.GetUtcNow() }, toLsms, envelopes);
            Tap?.Invoke(body);
            var error = await PostOnceAsync(body, cancellationToken).ConfigureAwait(false);
            if (error is null)
            {
                return count;
            }

            if (isFirst || attempt == Attempts || error.Code is not (NpacErrorCode.LinkLost or NpacErrorCode.RetrySameHost))
            {
                throw new NpacException(error);
            }

            // The first retry is at once, as the usual cause is a kept connection that the peer has closed.
            await Task.Delay(TimeSpan.FromSeconds(attempt - 1), clock, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task<NpacError?> PostOnceAsync(byte[] body, CancellationToken cancellationToken)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(2), clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellationToken);
        try
        {
            using var content = new ByteArrayContent(body)
            {
                Headers = { ContentType = new MediaTypeHeaderValue("application/xml", "utf-8") },
            };
            using var response = await http.PostAsync(url, content, either.Token).ConfigureAwait(false);
            return XmlBatch.ReadAck(await response.Content.ReadAsStreamAsync(either.Token).ConfigureAwait(false));
        }
        catch (Exception e)
            when (e is HttpRequestException or IOException or FormatException or OperationCanceledException
                && !cancellationToken.IsCancellationRequested
            )
        {
            return new(NpacErrorCode.LinkLost, $"The POST to {url.Authority} failed: {e.GetBaseException().Message}");
        }
    }
}
