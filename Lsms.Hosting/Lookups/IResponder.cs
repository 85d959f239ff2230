using System.Net;

namespace Lsms.Hosting.Lookups;

/// <summary>A protocol that answers one packet with one packet, on UDP and TCP alike.</summary>
internal interface IResponder
{
    /// <summary>The largest request. An answer gets twice the room.</summary>
    int MaxRequestBytes { get; }

    /// <summary>Writes the answer and returns its length, or 0 to stay silent. It may change the port that a datagram goes back to.</summary>
    int Answer(ReadOnlySpan<byte> request, Span<byte> answer, IPEndPoint source, bool isStream, ref int answerPort);

    /// <summary>The length of the first request in a stream: 0 if more must come, and -1 if the stream is beyond saving.</summary>
    int Measure(ReadOnlySpan<byte> stream);
}
