namespace Lsms.Tests.Wires;

public sealed class WiresharkTests
{
    [SkippableFact]
    [Trait("Interop", "tshark")]
    public async Task Wireshark_dissects_every_layer_of_a_whole_association()
    {
        var tshark = Tool.Require("tshark");
        using var folder = new TempFolder();
        string capture = folder["cmip.pcap"];
        await CaptureAsync(capture);

        // Wireshark has no dissector for the number portability values inside CMIP, and says so. Nothing else may be remarked on.
        Assert.All(await FieldAsync("_ws.expert.message", "_ws.expert"), remark =>
            Assert.StartsWith("BER: Dissector for OID not implemented", remark)
        );
        Assert.Empty(await FieldAsync("frame.number", "_ws.malformed || data || !cotp"));
        Assert.Empty(await FieldAsync("frame.number", "cotp.eot == 1 && !(ses && pres && (acse || cmip))"));
        foreach (string unit in new[] { "aarq", "aare", "abrt", "rlrq", "rlre" })
        {
            Assert.NotEmpty(await FieldAsync("frame.number", $"acse.{unit}_element"));
        }

        // Event report, linked reply, get, set, action, create and delete.
        Assert.Equal(
            ["1", "2", "3", "5", "7", "8", "9"],
            (await FieldAsync("cmip.local", "cmip.invoke_element")).Distinct().Order()
        );

        async Task<string[]> FieldAsync(string field, string filter) =>
            (await tshark.RunAsync("-n", "-r", capture, "-Y", filter, "-T", "fields", "-e", field)).Split(
                ['\n', ','],
                StringSplitOptions.RemoveEmptyEntries
            );
    }

    private static async Task CaptureAsync(string path)
    {
        using var proxy = new CaptureProxy();
        await using (
            var bench = await TestRegion.StartAsync(
                new()
                {
                    Transport = (region, account) => new RelayTransport(account.CreateTransport(), region.Clock, proxy.Before),
                }
            )
        )
        {
            bench.Npac.Port(Range(3125550000, 3), "5678", LrnA, Conformance.Plan.WithAllAttributes);
            bench.Npac.Modify("3125550000", "7735551111");
            bench.Npac.Disconnect("3125550001");
            await bench.DropAsync();
            bench.Npac.Port(Range(3125551000, 120), "5678", LrnA);
            await bench.Link.RestoreAsync();
            Assert.Contains(bench.Trace.Of<RecoveryReply>(), reply => reply.IsLinked);
            await bench.AssertCleanAuditAsync();
            bench.Account.Abort();
            await bench.AdvanceAsync(TimeSpan.FromMinutes(1));
            await bench.RunAsync(() => bench.Client.StopAsync());
        }

        proxy.Write(path);
    }
}
