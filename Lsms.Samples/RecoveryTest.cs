using Lsms.Npac;

namespace Lsms.Samples;

/// <summary>A recovery test without a test framework.</summary>
internal static class RecoveryTest
{
    public static async Task RunAsync()
    {
        #region recovery-test
        await using var bench = await TestRegion.StartAsync();
        bench.Link.Drop();
        bench.Npac.Port("3125550142", to: "5678", lrn: "7735550000");
        await bench.Link.RestoreAsync();
        Console.Write(bench.Trace);
        Console.WriteLine(bench.Lookup("3125550142")); // ported 7735550000 5678
        Console.WriteLine((await bench.Npac.AuditAsync()).Discrepancies.Count); // 0
        #endregion
    }
}
