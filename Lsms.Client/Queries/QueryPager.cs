using System.Runtime.CompilerServices;
using Lsms.Client.Associations;
using Lsms.Client.Messages;
using Lsms.Store.Splits;

namespace Lsms.Client.Queries;

/// <summary>Runs a query to its end, page by page.</summary>
internal static class QueryPager
{
    /// <summary>Gives at least one page, which is empty if nothing matches. Throws if the NPAC finds the query too large.</summary>
    public static async IAsyncEnumerable<QueryReply> PagesAsync(
        Association association,
        RecordQuery query,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        RecordKey? after = null;
        QueryReply page;
        do
        {
            var reply = await association.ExchangeAsync(new QueryRequest(query) { After = after }, cancellationToken);
            page =
                reply.Error?.Code == NpacErrorCode.NotFound
                    ? new QueryReply([]) { SentAt = reply.SentAt }
                    : Association.Expect<QueryReply>(reply);
            if (page.Results is [.., var last])
            {
                after =
                    after is { } before
                    && (last.Record.Key.Number ?? 0, last.Record.Key.Id ?? 0).CompareTo((before.Number ?? 0, before.Id ?? 0)) <= 0
                        ? throw new NpacException(
                            NpacErrorCode.ProtocolError,
                            "A query's page does not go on from the one before."
                        )
                        : last.Record.Key;
                query = query.Range.Contains(last.Record.Key)
                    ? query
                    : query with
                    {
                        Range = UnderCodeOf(last.Record.Key, query.Range),
                    };
            }

            yield return page;
        } while (page.Results.Count > 0 && page.Remaining != 0);
    }

    /// <summary>The same, but a query that is too large is divided by number until the NPAC answers it.</summary>
    public static async IAsyncEnumerable<QueryReply> DividedPagesAsync(
        Association association,
        RecordQuery query,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var ranges = new Stack<RecordRange>([query.Range]);
        while (ranges.TryPop(out var range))
        {
            await using var pages = PagesAsync(association, query with { Range = range }, cancellationToken)
                .GetAsyncEnumerator(cancellationToken);
            try
            {
                await pages.MoveNextAsync();
            }
            catch (NpacException e) when (e.IsTooLarge && range.First < range.Last)
            {
                var (lower, upper) = range.Halves();
                ranges.Push(upper);
                ranges.Push(lower);
                continue;
            }

            do
            {
                yield return pages.Current;
            } while (await pages.MoveNextAsync());
        }
    }

    /// <summary>During permissive dialing a query under the old NPA is answered under the new, and must go on there.</summary>
    private static RecordRange UnderCodeOf(RecordKey key, RecordRange range) =>
        SplitList.PerCode(range.Kind) is > 0 and var perCode
        && key.Number / perCode is { } code
        && range.First / perCode == range.Last / perCode
            ? new(range.Kind, (code * perCode) + (range.First % perCode), (code * perCode) + (range.Last % perCode))
            : throw new NpacException(NpacErrorCode.ProtocolError, "A query's answer lies outside its range.");
}
