namespace Lsms.Tests.Cli;

public sealed class KillTests
{
    [Fact]
    public async Task Ten_kills_during_100_000_downloads_end_with_a_clean_audit()
    {
        const int Kills = 10,
            Numbers = 10_000,
            PerMessage = 50;
        using var both = await Deployment.StartAsync("xml");
        var waiting = new List<int>();
        for (int round = 0; round < Kills; round++)
        {
            // Every other round moves the same numbers to another provider.
            var (first, to, lrn) = (
                3125500000L + (round / 2 * Numbers),
                round % 2 == 0 ? "5678" : "X204",
                round % 2 == 0 ? LrnA : LrnB
            );
            await Parallel.ForAsync(0, Numbers / PerMessage, async (i, _) => await both.NpacAsync(
                    "port",
                    new
                    {
                        tns = Range(first + (i * PerMessage), PerMessage),
                        to,
                        lrn,
                    }
                ));
            waiting.Add((int)(await both.NpacAsync("status"))["lsms"]![0]!["pending"]!);
            await both.KillLsmsAsync();
            await both.StartLsmsAsync();
        }

        await both.DeliveredAsync();
        var audit = await both.NpacAsync("audit");
        Assert.Equal(0, (int)audit["discrepancies"]!);
        Assert.InRange((int)audit["compared"]!, Kills / 2 * Numbers, int.MaxValue);
        Assert.Contains(waiting, messages => messages > 0);
        (await both.LsmsAsync("verify")).Succeeded();
    }
}
