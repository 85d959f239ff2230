using static Lsms.Tests.Conformance.Plan;

namespace Lsms.Tests.Conformance;

/// <summary>Change order 554: recovery by queries in suspend mode.</summary>
public class SuspendModeCases
{
    [Theory]
    [On(Xml, With = [true, false])]
    [Trait("Case", "CO554-1")]
    public async Task Every_kind_is_queried_in_turn_and_the_lsms_or_staff_end_the_mode(Wire wire, bool lsmsEnds)
    {
        await using var bench = await StartAsync(wire, client: options => options with { EndsSuspendMode = lsmsEnds });
        var progress = new List<DataType?>();
        bench.Client.StatusChanged += (_, status) => progress.Add(status.Recovering);
        await RecoverAsync(bench, new Prerequisites(bench) { Creates = 5, ProviderChanges = true });
        Assert.Equal(
            [
                "SNQQ Provider",
                "SNQQ NpaNxx",
                "SNQQ Lrn",
                "SNQQ NpaNxxX",
                "SVQQ SubscriptionVersion",
                "PBQQ Block",
                .. lsmsEnds ? ["SMEQ"] : Array.Empty<string>(),
            ],
            bench
                .Trace.Where(traced => traced.Direction == Direction.ToNpac)
                .Select(traced => string.Join(' ', traced.Summary.Split(' ').Take(2)))
                .Distinct()
        );
        Assert.Equal(
            [DataType.Providers, DataType.Network, DataType.SubscriptionVersions, DataType.Blocks],
            progress.OfType<DataType>().Distinct()
        );
        Assert.Equal(!lsmsEnds, bench.Account.IsSuspended);
        bench.Account.IsSuspended = false;
        Assert.Equal(
            [
                "ported 7735550000 5678",
                "pooled 8725550000 X204 (disconnected)",
                "pooled 8725550000 X204 (delete-pto)",
                "ported 3125550000 0101",
            ],
            new[] { "3125560000", "3125560100", "3125560200", "3125552000" }.Select(bench.RouteOf)
        );
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Xml)]
    [Trait("Case", "CO554-2")]
    public async Task Not_found_is_empty_and_results_too_large_narrows_the_window(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        bench.Npac.Tunables.MaxQueryReplyBytes = 4000;
        await RecoverAsync(bench, new Prerequisites(bench) { Creates = 10, Modifies = 20 });
        Assert.Equal(
            NpacErrorCode.NotFound,
            bench
                .Trace.Where(traced => traced.Request is QueryRequest { Query.Range.Kind: RecordKind.Provider })
                .Select(traced => ((Reply)traced.Message).Error?.Code)
                .Last()
        );
        Assert.Equal(
            [RecordKind.NpaNxx, RecordKind.Lrn, RecordKind.NpaNxxX, RecordKind.SubscriptionVersion, RecordKind.Block],
            bench
                .Trace.Where(traced => traced.Message is Reply { Error.Code: NpacErrorCode.ResultsTooLarge })
                .Select(traced => ((QueryRequest)traced.Request!).Query.Range.Kind)
                .Distinct()
        );
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Xml, With = [true, false])]
    [Trait("Case", "CO554-3")]
    public async Task More_svs_than_the_maximum_are_paged_or_narrowed(Wire wire, bool enhanced)
    {
        await using var bench = await StartAsync(wire, new() { EnhancedQuery = enhanced });
        await RecoverAsync(
            bench,
            new Prerequisites(bench)
            {
                Creates = 25,
                Ends = 10,
                Modifies = 25,
                OnlySvs = true,
            }
        );
        Assert.Equal(enhanced, bench.Trace.Of<QueryReply>().Any(reply => reply.Remaining > 0));
        Assert.Equal(!enhanced, bench.Trace.Of<Reply>().Any(reply => reply.Error?.Code == NpacErrorCode.ResultsTooLarge));
        Assert.All(bench.Trace.Where(traced => traced.Name is "SNQR" or "PBQR"), traced =>
            Assert.Equal(NpacErrorCode.NotFound, ((Reply)traced.Message).Error?.Code)
        );
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Xml, With = [true, false])]
    [Trait("Case", "CO554-4")]
    public async Task What_happens_during_suspend_mode_is_held_and_follows_its_end(Wire wire, bool lsmsEnds)
    {
        await using var bench = await StartAsync(wire, client: options => options with { EndsSuspendMode = false });
        var changes = new Prerequisites(bench) { Creates = 5, ProviderChanges = true };
        await changes.PrepareAsync();
        bench.Account.IsSuspended = true;
        await bench.RunAsync(() => bench.Client.Recovery.RecoverSuspendedAsync());
        await changes.MakeAsync();
        bench.Npac.Port(Range(7083000000, 5), "5678", LrnA);
        await bench.SettleAsync();
        Assert.Empty(bench.Trace.Of<Download>());

        bench.Account.IsSuspended = lsmsEnds;
        await (lsmsEnds ? bench.Client.Npac.SendAsync(new SuspendModeEndRequest()) : Task.CompletedTask);
        await bench.SettleAsync();
        Assert.Equal(
            [
                "DXCD",
                "DXDD",
                "DXMD",
                "LRCD",
                "LRDD",
                "NNXN",
                "NXCD",
                "NXDD",
                "NXMD",
                "PBCD",
                "PBDD",
                "PBMD",
                "SPCD",
                "SPDD",
                "SVCD",
                "SVDD",
                "SVMD",
            ],
            bench
                .Trace.Where(traced => traced.Message is Download or FirstPortNotification)
                .Select(traced => traced.Name)
                .Distinct()
                .Order()
        );
        await bench.AssertCleanAuditAsync();
    }

    [Theory]
    [On(Xml)]
    [Trait("Case", "CO554-5")]
    public async Task Ending_the_mode_outside_it_is_denied(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        Assert.Equal(
            NpacErrorCode.AccessDenied,
            (await bench.RefusedAsync(() => bench.Client.Npac.SendAsync(new SuspendModeEndRequest()))).Code
        );
        Assert.Equal(["SMEQ", "SMER"], bench.Trace.Names);
        Assert.Equal(ClientState.Current, bench.Client.Status.State);
    }

    [Theory]
    [On(Xml)]
    [Trait("Case", "CO554-6")]
    public async Task Querying_network_data_by_time_outside_the_mode_is_denied(Wire wire)
    {
        await using var bench = await StartAsync(wire);
        var cursors = await bench.Store.GetCursorsAsync(Region.Midwest);
        Assert.Equal(
            NpacErrorCode.AccessDenied,
            (await bench.RefusedAsync(() => bench.Client.Recovery.RecoverSuspendedAsync())).Code
        );
        Assert.Equal(["SNQQ", "SNQR"], bench.Trace.Names);
        Assert.Equal(cursors, await bench.Store.GetCursorsAsync(Region.Midwest));
        Assert.Equal(ClientState.Current, bench.Client.Status.State);
    }

    private static async Task RecoverAsync(TestRegion bench, Prerequisites changes)
    {
        await changes.PrepareAsync();
        var downloadsOff = bench.Npac.Now;
        bench.Account.SetDownloads(false);
        await changes.MakeAsync();
        bench.Account.IsSuspended = true;
        bench.Account.SetDownloads(true);
        Assert.Equal(0, bench.Account.PendingMessages);
        bench.Trace.Clear();
        await bench.RunAsync(() => bench.Client.Recovery.RecoverSuspendedAsync(changes.ProviderChanges ? null : downloadsOff));
        Assert.Equal(ClientState.Current, bench.Client.Status.State);
    }

    /// <summary>The changes that the cases list, a few seconds apart as staff would make them.</summary>
    private sealed class Prerequisites(TestRegion bench)
    {
        public int Creates { get; init; }

        public int Ends { get; init; } = 5;

        public int Modifies { get; init; } = 5;

        public bool ProviderChanges { get; init; }

        public bool OnlySvs { get; init; }

        private NpacCore Npac => bench.Npac;

        public async Task PrepareAsync()
        {
            Npac.Network.AddProvider("GONE", "Leaving");
            Npac.Network.AddNpaNxx("847555", "5678", Start.AddDays(5));
            Npac.Pool("3125560", "X204", LrnB);
            Npac.Port(Range(3125560100, Ends), "5678", LrnA);
            Npac.Port(Range(3125560200, Ends), "5678", LrnA);
            Npac.Port(Range(3125553000, Modifies), "5678", LrnA);
            await EachAsync(5, i => Npac.Network.AddLrn($"773555100{i}", "5678"));
            await EachAsync(5, i => Npac.Network.AddNpaNxx($"84720{i}", "5678"));
            await EachAsync(10, i => Npac.Pool($"312557{i}", "X204", LrnB));
            await EachAsync(6, i => Npac.Network.AddNpaNxxX($"312556{i + 1}", "5678"));
            await bench.ArrangedAsync();
        }

        public async Task MakeAsync()
        {
            await (OnlySvs ? Task.CompletedTask : ChangeNetworkAndBlocksAsync());
            await EachAsync(Creates, i => Npac.Port($"{3125560000 + i}", "5678", LrnA));
            await EachAsync(Ends, i => Npac.Disconnect($"{3125560100 + i}"));
            await EachAsync(Ends, i => Npac.PortToOriginal($"{3125560200 + i}"));
            await EachAsync(1, _ => Npac.Port(Range(3125551000, Math.Min(Creates, 10)), "5678", LrnA));
            await EachAsync(Creates, i => Npac.Port($"{3125552000 + i}", "0101", "3125550000"));
            await EachAsync(Modifies, i => Npac.Versions.Modify($"{3125553000 + i}", WithAllAttributes));
        }

        private async Task ChangeNetworkAndBlocksAsync()
        {
            var (network, pooled) = (Npac.Network, Creates == 5 ? 1 : 5);
            await EachAsync(Creates, i => network.AddLrn($"773555200{i}", "5678"));
            await EachAsync(5, i => network.DeleteLrn($"773555100{i}"));
            await EachAsync(Creates, i => network.AddNpaNxx($"84730{i}", "5678"));
            await EachAsync(5, i => network.DeleteNpaNxx($"84720{i}"));
            await EachAsync(pooled, i => network.AddNpaNxxX($"847300{i}", "X204"));
            await EachAsync(1, _ => network.ModifyNpaNxxX("3125566", Start.AddDays(9)));
            await EachAsync(pooled, i => network.DeleteNpaNxxX($"312556{i + 1}"));
            await EachAsync(Creates, i =>
            {
                network.AddNpaNxxX($"847301{i}", "X204");
                Npac.Blocks.Activate($"847301{i}", LrnB, WithAllAttributes);
            });
            await EachAsync(5, i => Npac.Blocks.Modify($"312557{i}", WithAllAttributes));
            await EachAsync(5, i => Npac.Blocks.Delete($"312557{i + 5}"));
            await EachAsync(ProviderChanges ? 1 : 0, _ => network.AddProvider("NEW1", "New"));
            await EachAsync(ProviderChanges ? 1 : 0, _ => network.DeleteProvider("GONE"));
            await EachAsync(1, _ => network.ModifyNpaNxx("847555", Start.AddDays(9)));
        }

        private async Task EachAsync(int count, Action<int> change)
        {
            for (int i = 0; i < count; i++)
            {
                await bench.AdvanceAsync(TimeSpan.FromSeconds(2));
                change(i);
            }
        }
    }
}
