using System.Runtime.CompilerServices;
using Lsms.Client.Associations;
using Lsms.Client.Messages;
using Lsms.Client.Queries;

namespace Lsms.Client;

/// <summary>What an LSMS can ask of the NPAC. Each member throws <see cref="NpacException"/> if refused or not associated.</summary>
/// <remarks>None of them changes the store: what the NPAC creates or deletes comes back as a download.</remarks>
public sealed class NpacRequests
{
    private readonly ClientRunner _runner;

    internal NpacRequests(ClientRunner runner) => _runner = runner;

    private Spid Spid => _runner.Context.Spid;

    /// <summary>Streams the NPAC's records by rising number, paging and dividing the query as the NPAC's limits require.</summary>
    public async IAsyncEnumerable<QueryResult> QueryAsync(
        RecordQuery query,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var pages = await _runner.RunAsync(() =>
            Task.FromResult(
                QueryPager.DividedPagesAsync(_runner.Association, query, cancellationToken).GetAsyncEnumerator(cancellationToken)
            )
        );
        try
        {
            while (await _runner.RunAsync(async () => await pages.MoveNextAsync()))
            {
                foreach (var result in pages.Current.Results)
                {
                    yield return result;
                }
            }
        }
        finally
        {
            await _runner.RunAsync(async () => await pages.DisposeAsync());
        }
    }

    /// <summary>Opens one of this provider's codes for porting. CMIP only.</summary>
    public Task CreateNpaNxxAsync(NpaNxx npaNxx, DateTimeOffset effectiveTime, CancellationToken cancellationToken = default) =>
        SendAsync(
            new CreateRequest(
                new NpaNxxRecord
                {
                    Id = 0,
                    NpaNxx = npaNxx,
                    Spid = Spid,
                    CreationTime = DateTimeOffset.UnixEpoch,
                    EffectiveTime = effectiveTime,
                }
            ),
            cancellationToken
        );

    /// <summary>Deletes one of this provider's codes. CMIP only.</summary>
    public Task DeleteNpaNxxAsync(NpaNxx npaNxx, CancellationToken cancellationToken = default) =>
        SendAsync(new DeleteRequest(RecordKey.For(npaNxx, null)), cancellationToken);

    /// <summary>Adds an LRN of this provider. CMIP only.</summary>
    public Task CreateLrnAsync(Lrn lrn, CancellationToken cancellationToken = default) =>
        SendAsync(
            new CreateRequest(
                new LrnRecord
                {
                    Id = 0,
                    Lrn = lrn,
                    Spid = Spid,
                    CreationTime = DateTimeOffset.UnixEpoch,
                }
            ),
            cancellationToken
        );

    /// <summary>Deletes an LRN of this provider. CMIP only.</summary>
    public Task DeleteLrnAsync(Lrn lrn, CancellationToken cancellationToken = default) =>
        SendAsync(new DeleteRequest(RecordKey.For(lrn, null)), cancellationToken);

    /// <summary>Replaces this provider's contacts and network address. CMIP only.</summary>
    public Task SetProfileAsync(ProviderProfile profile, CancellationToken cancellationToken = default) =>
        SendAsync(new ProfileRequest(profile), cancellationToken);

    /// <summary>Stops this LSMS's downloads for a code. What the store has of it goes stale. CMIP only.</summary>
    public Task CreateFilterAsync(NpaNxx npaNxx, CancellationToken cancellationToken = default) =>
        SendAsync(new FilterRequest(npaNxx, IsFiltered: true), cancellationToken);

    /// <summary>Resumes this LSMS's downloads for a code. The NPAC sends nothing that was missed, so repair it. CMIP only.</summary>
    public Task DeleteFilterAsync(NpaNxx npaNxx, CancellationToken cancellationToken = default) =>
        SendAsync(new FilterRequest(npaNxx, IsFiltered: false), cancellationToken);

    /// <summary>Sends any request as it is, for turn-up tests, and gives all its replies.</summary>
    public Task<IReadOnlyList<Reply>> SendAsync(Message request, CancellationToken cancellationToken = default) =>
        _runner.RunAsync(() => CollectAsync(request, null, cancellationToken));

    /// <summary>The same in recovery mode, for which the client binds again. CMIP only.</summary>
    public Task<IReadOnlyList<Reply>> SendInRecoveryModeAsync(Message request, CancellationToken cancellationToken = default) =>
        _runner.RunAsync(async () =>
        {
            IReadOnlyList<Reply> replies = [];
            await (
                _runner.IsCmip
                    ? _runner.RunInRecoveryModeAsync(
                        async association => replies = await CollectAsync(request, association, cancellationToken),
                        cancellationToken
                    )
                    : throw NotSupported("Recovery mode")
            );
            return replies;
        });

    private NpacException NotSupported(string what) =>
        new(NpacErrorCode.NotSupported, $"{what} exists only on the {(_runner.IsCmip ? "XML" : "CMIP")} interface.");

    private async Task<IReadOnlyList<Reply>> CollectAsync(
        Message request,
        Association? association,
        CancellationToken cancellationToken
    )
    {
        if (request is not (QueryRequest or Heartbeat) && _runner.IsCmip == request is SuspendModeEndRequest)
        {
            throw NotSupported($"A {request.GetType().Name}");
        }

        var all = new List<Reply>();
        await foreach (var replies in (association ?? _runner.Association).StreamAsync(request, cancellationToken))
        {
            all.AddRange(replies.Select(Association.Expect<Reply>));
        }

        return all;
    }
}
