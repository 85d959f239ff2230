using Lsms.Client.Associations;
using Lsms.Client.Recovery;
using Lsms.Store;

namespace Lsms.Client;

/// <summary>The recoveries that an operator asks for. Each member throws <see cref="NpacException"/> if it cannot finish.</summary>
/// <remarks>On CMIP a repair needs recovery mode, so the client binds again; live downloads wait at the NPAC meanwhile.</remarks>
public sealed class RecoveryRequests
{
    private readonly ClientRunner _runner;

    internal RecoveryRequests(ClientRunner runner) => _runner = runner;

    private ClientContext Context => _runner.Context;

    /// <summary>Makes the store equal to the NPAC for a TN, a TN range, a block range or a range of network data.</summary>
    public Task RepairAsync(RecordRange range, CancellationToken cancellationToken = default) =>
        RunAsync(association => RepairAsync(association, range, null), cancellationToken);

    /// <summary>Makes the store equal to the NPAC for a provider's own record, NPA-NXXs, LRNs and NPA-NXX-Xs.</summary>
    public Task RepairProviderAsync(Spid spid, CancellationToken cancellationToken = default) =>
        RunAsync(
            async association =>
            {
                await RepairAsync(association, RecordRange.Of(RecordKey.For(spid)), spid);
                foreach (var kind in DataTypes.KindsOf(DataType.Network))
                {
                    await RepairAsync(association, RecordRange.All(kind), spid);
                }
            },
            cancellationToken
        );

    /// <summary>Fetches again everything that changed from a time up to now.</summary>
    public Task RepairSinceAsync(DateTimeOffset from, CancellationToken cancellationToken = default) =>
        RunAsync(
            async association =>
            {
                foreach (var type in Context.DataTypes)
                {
                    await (
                        _runner.IsCmip
                            ? new TimeRangeRecovery(association, Context).RunAsync(type, from, movesCursor: false)
                            : new XmlRecovery(association, Context).CatchUpAsync(type, from, movesCursor: false)
                    );
                }
            },
            cancellationToken
        );

    /// <summary>Binds again and recovers from the store's cursors now, as after loading the file that an error asked for.</summary>
    public Task ResynchronizeAsync(CancellationToken cancellationToken = default) =>
        _runner.RunAsync(async () =>
        {
            await Context.Status.WaitUntilRecoveredAsync(cancellationToken);
            _runner.Rebind();
            await Context.Status.WaitUntilAsync(
                status => status.State is not (ClientState.Current or ClientState.Incomplete),
                cancellationToken
            );
            await Context.Status.WaitUntilCurrentAsync(cancellationToken);
        });

    /// <summary>
    /// Recovers what was missed while NPAC staff had the downloads off, then ends suspend mode. Once begun it goes on
    /// after a lost link or a restart. <see cref="LsmsClient.StatusChanged"/> reports its progress. XML only.
    /// </summary>
    /// <param name="from">When the downloads were turned off. By default, the last download stored of each data type.</param>
    /// <param name="cancellationToken">Ends the wait. The recovery goes on.</param>
    public Task RecoverSuspendedAsync(DateTimeOffset? from = null, CancellationToken cancellationToken = default) =>
        _runner.RunAsync(async () =>
        {
            if (_runner.IsCmip)
            {
                throw new NpacException(NpacErrorCode.NotSupported, "Suspend mode exists only on the XML interface.");
            }

            await Context.Status.WaitUntilRecoveredAsync(cancellationToken);
            await _runner.Session.RecoverSuspendedAsync(from).WaitAsync(cancellationToken);
            await Context.Status.WaitUntilCurrentAsync(cancellationToken);
        });

    private Task RunAsync(Func<Association, Task> repair, CancellationToken cancellationToken) =>
        _runner.RunAsync(() =>
            _runner.IsCmip
                ? _runner.RunInRecoveryModeAsync(repair, cancellationToken)
                : repair(_runner.Association).WaitAsync(cancellationToken)
        );

    private Task RepairAsync(Association association, RecordRange range, Spid? spid) =>
        _runner.IsCmip
            ? new Repair(association, Context).ByDownloadAsync(range, spid)
            : new Repair(association, Context).ByQueryAsync(new(range) { Spid = spid });
}
