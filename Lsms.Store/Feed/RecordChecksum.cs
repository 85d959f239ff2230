using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Lsms.Store.Feed;

/// <summary>The checksum of an SV or block in an element audit. It is easy to compute in any language, SQL included.</summary>
public static class RecordChecksum
{
    /// <summary>
    /// The first eight bytes, big-endian, of the SHA-256 of the number, id, LRN, SPID, and the DPC and SSN for CLASS, LIDB, ISVM,
    /// CNAM and WSMSC, joined by <c>|</c>. All but the SPID are plain integers without leading zeros; an absent one is empty.
    /// </summary>
    public static long Of(RoutingRecord record)
    {
        var r = record.Routing;
        string text = FormattableString.Invariant(
            $"{record.Key.Number}|{record.Id}|{r.Lrn.Value}|{r.Spid}|{Pair(r.Class)}|{Pair(r.Lidb)}|{Pair(r.Isvm)}|{Pair(r.Cnam)}|{Pair(r.Wsmsc)}"
        );
        return BinaryPrimitives.ReadInt64BigEndian(SHA256.HashData(Encoding.ASCII.GetBytes(text)));

        static string Pair(DpcSsn pair) =>
            FormattableString.Invariant(
                $"{(pair.Dpc?.Network * 1_000_000) + (pair.Dpc?.Cluster * 1000) + pair.Dpc?.Member}|{pair.Ssn}"
            );
    }
}
