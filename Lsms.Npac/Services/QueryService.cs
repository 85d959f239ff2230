using Lsms.Npac.Accounts;
using Lsms.Npac.State;

namespace Lsms.Npac.Services;

/// <summary>Answers an LSMS's queries, within the limits of its interface.</summary>
internal sealed class QueryService(Account account)
{
    private const int BytesPerRecord = 400;
    private const int CmipPage = 1000;

    private readonly NpacState _npac = account.Npac;

    public QueryReply Answer(QueryRequest request)
    {
        var query = request.Query;
        bool isRoute = query.Range.Kind is RecordKind.SubscriptionVersion or RecordKind.Block;
        Refusal.Unless(
            isRoute || query.Times is null || account.IsSuspended,
            Refusal.NotAllowed,
            "The LSMS is not in suspend mode."
        );
        if (account.IsCmip && query.Range.Kind == RecordKind.Provider)
        {
            Refusal.Unless(
                query.Range.Contains(RecordKey.For(account.Spid)),
                Refusal.NotAllowed,
                "A provider may read only its own record."
            );
            query = query with { Spid = account.Spid };
        }

        var matches = _npac
            .Select(query)
            .Where(entry =>
                account.View.Takes(entry)
                && (isRoute || query.Times is not null || query.Id is not null || entry.Phase == Phase.InForce)
                && (
                    request.After is not { } after
                    || (entry.Number, entry.Key.Id ?? 0).CompareTo((after.Number ?? 0, after.Id ?? 0)) > 0
                )
            )
            .ToList();
        int page = PageSize(query.Range.Kind, matches.Count);
        Refusal.Unless(account.IsCmip || matches.Count > 0, Refusal.NotFound, "Nothing matches.");
        Refusal.Unless(
            account.IsCmip || (long)page * BytesPerRecord <= _npac.Tunables.MaxQueryReplyBytes,
            Refusal.ResultsTooLarge,
            "The reply would be too large."
        );
        return new([.. matches.Take(page).Select(Show)]) { Remaining = account.IsCmip ? null : matches.Count - page };
    }

    private int PageSize(RecordKind kind, int matches)
    {
        int maximum =
            kind == RecordKind.SubscriptionVersion ? _npac.Tunables.MaxSubscriptionQuery
            : account.IsCmip ? CmipPage
            : int.MaxValue;
        Refusal.Unless(
            matches <= maximum || kind != RecordKind.SubscriptionVersion || account.Profile.EnhancedQuery,
            account.IsCmip ? Refusal.ComplexityLimitation : Refusal.ResultsTooLarge,
            $"More than {maximum} SVs match."
        );
        return Math.Min(matches, maximum);
    }

    private QueryResult Show(Entry entry) =>
        entry.ToResult() with
        {
            Record = account.View.Tailor(entry.Record),
            Profile =
                entry.Record is ServiceProvider provider && provider.Spid == account.Spid
                    ? _npac.Profiles.GetValueOrDefault(provider.Spid)
                    : null,
        };
}
