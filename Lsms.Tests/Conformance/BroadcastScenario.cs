using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>
/// The shape of every SV broadcast case: a region of two LSMSs, of which none, the other or both fail through all retries.
/// A failed broadcast is then sent again, so that each case ends with a clean audit.
/// </summary>
internal sealed record BroadcastScenario(Wire Wire, int Tns, BroadcastScenario.Failing Fails = BroadcastScenario.Failing.None)
{
    private const long First = 3125550140;

    private static readonly TimeSpan Deferral = TimeSpan.FromMinutes(5);

    public enum Failing
    {
        None,
        One,
        All,
    }

    private string Numbers => Tns == 1 ? $"{First}" : Range(First, Tns);

    public Task ActivateAsync(bool intra, bool alreadyPorted = false) =>
        RunAsync(
            npac =>
            {
                (alreadyPorted ? npac : null)?.Port(Numbers, "5678", "7735550001");
                var request = new PortRequest(
                    Numbers,
                    intra && !alreadyPorted ? "0101" : "5678",
                    intra && !alreadyPorted ? "3125550000" : LrnA
                )
                {
                    Details = WithAllAttributes,
                };
                npac.Orders.CreateByNewProvider(request);
                (intra ? null : npac)?.Orders.CreateByOldProvider(Numbers, "0101", "5678");
            },
            npac => npac.Versions.Activate(Numbers, intra && !alreadyPorted ? "0101" : "5678"),
            "SVCD",
            intra && !alreadyPorted ? "ported 3125550000 0101" : "ported 7735550000 5678",
            [
                .. alreadyPorted ? [RecordStatus.Old] : Array.Empty<RecordStatus>(),
                Pick(RecordStatus.Active, RecordStatus.PartialFailure, RecordStatus.Failed),
            ]
        );

    public Task ModifyAsync(params RecordField[] fields)
    {
        var patch = fields.Aggregate(RecordPatch.Empty, (all, field) => all.With(
                field,
                field switch
                {
                    RecordField.Lrn => "7735550001",
                    RecordField.SvType => "2",
                    _ => "42",
                }
            ));
        return RunAsync(
            npac =>
            {
                npac.Network.AddLrn("7735550001", "5678");
                npac.Port(Numbers, "5678", LrnA, WithAllAttributes);
            },
            npac => npac.Versions.Modify(Numbers, patch.ApplyTo, by: "5678"),
            "SVMD",
            fields.Contains(RecordField.Lrn) ? "ported 7735550001 5678" : "ported 7735550000 5678",
            [RecordStatus.Active],
            download => Assert.All(download.Changes, change => Assert.Equal(patch, Assert.IsType<ModifyChange>(change).Patch))
        );
    }

    public Task DisconnectAsync(bool deferred) =>
        RunAsync(
            npac => npac.Port(Numbers, "5678", LrnA),
            npac => npac.Versions.Disconnect(Numbers, npac.Now, deferred ? npac.Now + Deferral : null, by: "5678"),
            "SVDD",
            "not-ported - 0101 (disconnected)",
            [Pick(RecordStatus.Old, RecordStatus.Old, RecordStatus.Active)],
            deferred: deferred
        );

    public Task PortToOriginalAsync() =>
        RunAsync(
            npac =>
            {
                npac.Port(Numbers, "5678", LrnA);
                npac.Orders.CreateByNewProvider(new(Numbers, "0101", null));
                npac.Orders.CreateByOldProvider(Numbers, "5678", "0101");
            },
            npac => npac.Versions.Activate(Numbers, "0101"),
            "SVDD",
            "not-ported - 0101 (delete-pto)",
            [
                Pick(RecordStatus.Old, RecordStatus.Old, RecordStatus.Active),
                Pick(RecordStatus.Old, RecordStatus.PartialFailure, RecordStatus.Failed),
            ]
        );

    private T Pick<T>(T none, T one, T all) =>
        Fails switch
        {
            Failing.None => none,
            Failing.One => one,
            _ => all,
        };

    private async Task RunAsync(
        Action<NpacCore> arrange,
        Action<NpacCore> act,
        string message,
        string route,
        RecordStatus[] statuses,
        Action<Download>? check = null,
        bool deferred = false
    )
    {
        await using var bench = await StartAsync(Wire, new() { RetriesUntilAnswered = false });
        var (npac, peer) = (bench.Npac, await bench.AddPeerAsync());
        npac.Tunables.AssumesOtherLsms = false;
        arrange(npac);
        await bench.ArrangedAsync();
        peer.Link.Trace.Clear();
        var before = await bench.Store.AllAsync();

        // The other LSMS fails by silence, and the one under test by an error.
        peer.Link.Inject(LinkFault.Drop(traced => traced.Name == message) with { Times = Pick(0, 99, 99) });
        bench.Link.Inject(LinkFault.Reject(traced => traced.Name == message) with { Times = Pick(0, 0, 99) });
        act(npac);
        if (deferred)
        {
            await bench.AdvanceAsync(Deferral - TimeSpan.FromSeconds(1));
            Assert.Equal((RecordStatus.DisconnectPending, 0), (npac.Query(Numbers)[0].Status, bench.Trace.Of<Download>().Count));
        }

        await bench.AdvanceAsync(TimeSpan.FromMinutes(9));
        Assert.Equal(
            Enumerable.Repeat(message, Pick(1, 1, message == "SVMD" ? 1 : 4)),
            bench.Trace.Where(traced => traced.Message is Download).Select(traced => traced.Name)
        );
        Assert.Equal(Pick(1, 4, 4), peer.Link.Trace.Of<Download>().Count);
        Assert.Equal(Tns, bench.Trace.Of<Download>()[0].Changes.Count);
        check?.Invoke(bench.Trace.Of<Download>()[0]);
        Assert.All(npac.Query(Numbers).GroupBy(sv => sv.Record.Key.Number), versions =>
        {
            Assert.Equal(statuses, versions.Select(sv => sv.Status));
            Assert.Equal(Pick<string[]>([], ["5678"], [Own, "5678"]), versions.Last().FailedProviders.Select(spid => $"{spid}"));
        });
        Assert.Equal(Fails == Failing.All, before.SequenceEqual(await bench.Store.AllAsync()));

        bench.Link.Heal();
        peer.Link.Heal();
        (Fails == Failing.None ? null : npac)?.Versions.Resend(Numbers);
        (Fails == Failing.All && route.Contains("disconnected", StringComparison.Ordinal) ? npac : null)?.Disconnect(Numbers);
        await bench.SettleAsync();
        Assert.All(npac.Query(Numbers), sv => Assert.Empty(sv.FailedProviders));
        Assert.All(Enumerable.Range(0, Tns), i => Assert.Equal(route, bench.RouteOf($"{First + i}")));
        await bench.AssertCleanAuditAsync();
    }
}
