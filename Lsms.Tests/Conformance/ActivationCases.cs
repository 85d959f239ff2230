using static Lsms.Tests.Conformance.BroadcastScenario;

namespace Lsms.Tests.Conformance;

/// <summary>Chapter 8: activations and ports-to-original.</summary>
public class ActivationCases
{
    /// <summary>The plan gives only a title. Assumed: as the intra-provider case, with one create.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.1")]
    public Task Inter_provider_tn(Wire wire) => new BroadcastScenario(wire, 1).ActivateAsync(intra: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.2")]
    public Task Inter_provider_tn_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.All).ActivateAsync(intra: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.3")]
    public Task Inter_provider_tn_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.One).ActivateAsync(intra: false);

    /// <summary>The plan gives only a title. Assumed: as the intra-provider case, with one create for the range.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.4")]
    public Task Inter_provider_range(Wire wire) => new BroadcastScenario(wire, 10).ActivateAsync(intra: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.5")]
    public Task Inter_provider_range_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.All).ActivateAsync(intra: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.6")]
    public Task Inter_provider_range_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.One).ActivateAsync(intra: false);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.10")]
    public Task Intra_provider_tn_replaces_its_earlier_sv_without_a_delete(Wire wire) =>
        new BroadcastScenario(wire, 1).ActivateAsync(intra: true, alreadyPorted: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.11")]
    public Task Intra_provider_tn_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.All).ActivateAsync(intra: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.12")]
    public Task Intra_provider_tn_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.One).ActivateAsync(intra: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.13")]
    public Task Intra_provider_range_replaces_its_earlier_svs_without_a_delete(Wire wire) =>
        new BroadcastScenario(wire, 10).ActivateAsync(intra: true, alreadyPorted: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.14")]
    public Task Intra_provider_range_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.All).ActivateAsync(intra: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.15")]
    public Task Intra_provider_range_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.One).ActivateAsync(intra: true);

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.19")]
    public Task Port_to_original_of_a_tn(Wire wire) => new BroadcastScenario(wire, 1).PortToOriginalAsync();

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.20")]
    public Task Port_to_original_of_a_tn_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.All).PortToOriginalAsync();

    /// <summary>The statuses follow the newer CO 556-2, which contradicts this case.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.21")]
    public Task Port_to_original_of_a_tn_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 1, Failing.One).PortToOriginalAsync();

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.22")]
    public Task Port_to_original_of_a_range(Wire wire) => new BroadcastScenario(wire, 10).PortToOriginalAsync();

    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.23")]
    public Task Port_to_original_of_a_range_fails_everywhere(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.All).PortToOriginalAsync();

    /// <summary>The statuses follow the newer CO 556-2, which contradicts this case.</summary>
    [Theory]
    [On]
    [Trait("Case", "8.1.2.4.1.24")]
    public Task Port_to_original_of_a_range_fails_at_one_lsms(Wire wire) =>
        new BroadcastScenario(wire, 10, Failing.One).PortToOriginalAsync();
}
