using System.Diagnostics.CodeAnalysis;
using System.IO.Hashing;
using System.Text;
using Lsms.Store.Feed;

namespace Lsms.Npac.Simulation;

/// <summary>One seeded run: random work and faults with checks all along, then healing and a clean audit.</summary>
[SuppressMessage("Design", "CA1001", Justification = "RunAsync disposes what it runs on.")]
internal sealed class SimulationRun
{
    private const int Steps = 200;

    private readonly int _seed;
    private readonly Random _random;
    private readonly TestRegion _region;
    private readonly SimulatedMachine _machine;
    private readonly RandomPorting _porting;
    private readonly SimulatedOperator _operator;
    private readonly FeedCopy[] _copies = [new("everything"), new("filtered")];
    private FeedSettings _filter = new();
    private int _restarts;

    public SimulationRun(int seed, TestScheduler scheduler)
    {
        (_seed, _random) = (seed, new(seed));
        _region = new(new() { Seed = seed, FirstId = _random.Next(2) == 0 ? 1 : int.MaxValue - _random.Next(60) }, scheduler);
        _machine = new(_random, _region.Clock) { Scheduler = scheduler };
        _porting = new(_region.Npac, _random);
        _operator = new(_region, _machine, _random);
    }

    private TestLink Link => _region.Link;

    private bool IsXml => Link.NpacInterface == NpacInterface.Xml;

    public async Task<SimulationResult> RunAsync()
    {
        await using var machine = _machine;
        await using var region = _region;
        await StartAsync();
        string? failure = null;
        try
        {
            for (int step = 0; step < Steps; step++)
            {
                await StepAsync();
            }

            await HealAsync();
        }
        catch (Exception e)
        {
            failure = e is SimulationException ? e.Message : $"{e.GetType().Name}: {e.Message}";
        }

        var (profile, trace) = (_region.Account.Profile, Link.Trace.ToString());
        string way =
            IsXml ? "xml"
            : profile.Swim ? "cmip with swim"
            : "cmip by time";
        return new(
            _seed,
            FormattableString.Invariant(
                $"{way}, {_porting.Changes} changes, {_restarts} restarts, {_operator.Loads} loads, {_operator.Suspensions} suspensions, {Link.Trace.Count()} messages, trace {XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(trace)):x8}"
            ),
            failure,
            trace
        );
    }

    private async Task StartAsync()
    {
        var tunables = _region.Npac.Tunables;
        (tunables.BlockingFactor, tunables.LinkedRepliesMaximum, tunables.SwimMaximum) = (
            _random.Next(1, 4),
            _random.Next(3, 8),
            _random.Next(4, 20)
        );
        (tunables.MaxDownloadRecords, tunables.MaxDownloadNotifications, tunables.MaxUnansweredMessages) = (
            _random.Next(3, 12),
            2,
            _random.Next(1, 8)
        );
        (tunables.MaxDownloadDuration, tunables.TimeRangeEdges) = (
            TimeSpan.FromMinutes(_random.Next(5, 60)),
            (TimeRangeEdges)_random.Next(3)
        );
        var profile = new LsmsProfile
        {
            NpacInterface = (NpacInterface)_random.Next(2),
            Swim = _random.Next(3) > 0,
            EnhancedQuery = _random.Next(3) > 0,
            DeletePto = _random.Next(4) > 0,
            ApplicationErrors = _random.Next(2) == 0,
        };
        (tunables.MaxSubscriptionQuery, tunables.MaxQueryReplyBytes) = profile.EnhancedQuery
            ? (_random.Next(2, 5), 1600)
            : (20, 8000);
        await _region.AddLsmsAsync(new() { Profile = profile, Store = _machine });
    }

    private async Task StepAsync()
    {
        try
        {
            await (
                _random.Next(100) switch
                {
                    < 50 => DoAsync(_porting.Step),
                    < 64 => _region.AdvanceAsync(TimeSpan.FromMilliseconds(Math.Pow(10, 2 + (4.3 * _random.NextDouble())))),
                    < 73 => DoAsync(BreakLink),
                    < 82 => DoAsync(MendLink),
                    < 85 => DoAsync(PlanPowerLoss),
                    < 86 => RestartAsync(),
                    < 92 => _operator.StepAsync(_porting),
                    < 98 => _copies[_random.Next(2)].ReadAsync(_machine.Store, crashAfter: _random.Next(1, 40)),
                    _ => ChangeFilterAsync(),
                }
            );
        }
        catch (StoreException) when (_machine.IsDown)
        {
            // The power went under this step.
        }

        // Sometimes changes pile up before anything else runs.
        await (_random.Next(3) > 0 ? _region.SettleAsync() : Task.CompletedTask);
        await (_machine.IsDown ? RestartAsync() : Task.CompletedTask);
    }

    private static Task DoAsync(Action action)
    {
        action();
        return Task.CompletedTask;
    }

    private void BreakLink()
    {
        // An association on TCP loses no single message, and keeps their order.
        int skip = _random.Next(6);
        Func<TracedMessage, bool> soon = _ => skip-- <= 0;
        Action fault = _random.Next(IsXml ? 14 : 7) switch
        {
            0 or 1 => Link.Drop,
            2 or 3 => () => Link.CutAfter(_random.Next(1, 30)),
            4 => Link.GoSilent,
            5 => () =>
                Link.Inject(
                    LinkFault.Reject(m => m.Direction == Direction.ToNpac && soon(m), new(NpacErrorCode.Failed)) with
                    {
                        Times = _random.Next(1, 5),
                    }
                ),
            6 => () => _region.Npac.SwitchOver(planned: _random.Next(2) == 0),
            7 or 8 => () => Link.Inject(LinkFault.Drop(soon) with { Times = _random.Next(1, 4) }),
            9 => () => Link.Inject(LinkFault.Duplicate(m => m.Message is not BindRequest && soon(m)) with { Times = 3 }),
            10 => () => Link.Inject(LinkFault.Reorder(soon) with { Times = 2 }),
            _ => () =>
                Link.Inject(
                    LinkFault.Delay(m => m.Message is Download, TimeSpan.FromSeconds(_random.Next(1, 400))) with
                    {
                        Times = 2,
                    }
                ),
        };
        fault();
    }

    private void MendLink()
    {
        if (!IsXml && Link.IsSilent)
        {
            Link.Drop();
        }

        Link.Restore();
    }

    private void PlanPowerLoss()
    {
        if (_random.Next(2) == 0)
        {
            _machine.LosePowerAfter(_random.Next(20));
            return;
        }

        int replies = _random.Next(1, 4);
        Link.After(
            message => message.Direction == Direction.ToNpac && --replies == 0,
            () =>
            {
                _machine.LosePower();
                Link.Drop();
            }
        );
    }

    private async Task RestartAsync()
    {
        _restarts++;
        await _region.Lsms.CrashAsync();
        do
        {
            await (_machine.IsDown ? _machine.BootAsync() : Task.CompletedTask);
            _machine.LosePowerAfter(-1);
            await RequireAcknowledgedAsync();
        } while (_machine.IsDown);
        await _region.Lsms.BeginRestartAsync(null);
    }

    /// <summary>If a change that was acknowledged can still be applied, it was lost.</summary>
    private async Task RequireAcknowledgedAsync()
    {
        var (acknowledged, offered) = (new List<Change>(), new List<RecoveryReply>());
        foreach (var traced in Link.Trace)
        {
            offered.AddRange(traced.Message is RecoveryReply { ActionId: not null } reply ? [reply] : []);
            int? echoed = (traced.Message as SwimResults)?.ActionId ?? (traced.Message as SwimRequest)?.ActionId;
            acknowledged.AddRange(
                traced is { Message: Reply { Error: null }, Request: Download download } ? download.Changes : []
            );
            acknowledged.AddRange(offered.Where(answer => answer.ActionId == echoed).SelectMany(answer => answer.Changes));
        }

        var outcomes = await _machine.Store.ApplyAsync(new(_region.Npac.Region, acknowledged));
        if (outcomes.ToList().IndexOf(ChangeOutcome.Applied) is >= 0 and var lost)
        {
            throw new SimulationException($"An acknowledged change to {acknowledged[lost].Key} was lost.");
        }
    }

    private Task<FeedSubscription> ChangeFilterAsync() =>
        _machine.Store.Feed.SubscribeAsync(
            _copies[1].Name,
            _filter = new()
            {
                Codes = [.. RandomPorting.Codes.Where(_ => _random.Next(2) == 0).Select(NpaNxx.Parse)],
                Providers =
                [
                    .. RandomPorting.Carriers.Where(_ => _random.Next(4) == 0).Select(carrier => Spid.Parse(carrier.Spid)),
                ],
            }
        );

    private async Task HealAsync()
    {
        Link.Heal();
        _machine.LosePowerAfter(-1);
        await (_machine.IsDown ? RestartAsync() : Task.CompletedTask);
        MendLink();
        await _operator.BringUpToDateAsync();
        await RequireAcknowledgedAsync();
        if ((await _region.Npac.AuditAsync()).Discrepancies is [var first, ..] all)
        {
            throw new SimulationException(
                $"The audit found {all.Count} discrepancies. The NPAC has [{first.Expected}] and the LSMS [{first.Actual}]."
            );
        }

        await _machine.Store.VerifyAsync();
        await _machine.Store.Feed.SubscribeAsync(_copies[1].Name, _filter);
        await RequireEqualAsync(_copies[0], new());
        await RequireEqualAsync(_copies[1], _filter);
    }

    private async Task RequireEqualAsync(FeedCopy copy, FeedSettings filter)
    {
        await copy.ReadAsync(_machine.Store);
        var expected = await Enum.GetValues<RecordKind>()
            .ToAsyncEnumerable()
            .SelectMany(kind => _machine.Store.ReadAsync(_region.Npac.Region, RecordRange.All(kind)))
            .Where(record =>
                filter.Codes.Count == 0 || DataTypes.CodeOf(record.Key) is not { } code || filter.Codes.Contains(code)
            )
            .Where(record =>
                filter.Providers.Count == 0 || record is not RoutingRecord route || filter.Providers.Contains(route.Routing.Spid)
            )
            .Select(record => record with { DownloadReason = default })
            .ToHashSetAsync();
        expected.SymmetricExceptWith(copy.Records.Values.Select(record => record with { DownloadReason = default }));
        if (expected.Count > 0)
        {
            throw new SimulationException($"The subscriber '{copy.Name}' differs from the store in [{expected.First()}].");
        }
    }
}
