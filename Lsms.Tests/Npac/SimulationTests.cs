namespace Lsms.Tests.Npac;

public class SimulationTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 100)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_seeded_run_loses_nothing_and_ends_with_a_clean_audit(int seed) =>
        Assert.Null((await Simulator.RunAsync(seed)).Failure);

    [Fact]
    public async Task The_same_seed_prints_the_same_output()
    {
        var (first, second) = (
            await CliRun.LsmsAsync("simulate", "--seed", "7", "--runs", "8"),
            await CliRun.LsmsAsync("simulate", "--seed", "7", "--runs", "8")
        );
        Assert.Equal(first.Succeeded().Output, second.Output);
        Assert.Equal(9, first.Lines.Distinct().Count());
    }
}
