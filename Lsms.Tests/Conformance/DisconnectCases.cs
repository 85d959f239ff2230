using static Lsms.Tests.Conformance.BroadcastScenario;

namespace Lsms.Tests.Conformance;

/// <summary>Chapter 8: immediate and deferred disconnects.</summary>
public class DisconnectCases
{
    /// <summary>The plan gives only a title. Assumed: as the deferred case, without the wait.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.1")]
    public Task Immediate_tn(Wire wire) => new BroadcastScenario(wire, 1).DisconnectAsync(deferred: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.2")]
    public Task Immediate_tn_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.All).DisconnectAsync(deferred: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.3")]
    public Task Immediate_tn_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.One).DisconnectAsync(deferred: false);

    /// <summary>The plan gives only a title. Assumed: as the deferred case, without the wait.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.4")]
    public Task Immediate_range(Wire wire) => new BroadcastScenario(wire, 10).DisconnectAsync(deferred: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.5")]
    public Task Immediate_range_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.All).DisconnectAsync(deferred: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.6")]
    public Task Immediate_range_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.One).DisconnectAsync(deferred: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.10")]
    public Task Deferred_tn(Wire wire) => new BroadcastScenario(wire, 1).DisconnectAsync(deferred: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.11")]
    public Task Deferred_tn_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.All).DisconnectAsync(deferred: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.12")]
    public Task Deferred_tn_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.One).DisconnectAsync(deferred: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.13")]
    public Task Deferred_range(Wire wire) => new BroadcastScenario(wire, 10).DisconnectAsync(deferred: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.14")]
    public Task Deferred_range_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.All).DisconnectAsync(deferred: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.3.1.15")]
    public Task Deferred_range_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.One).DisconnectAsync(deferred: true);
}
