using Lsms.Client;
using Lsms.Npac;
using Lsms.Store;

namespace Lsms.Samples;

/// <summary>The README's example.</summary>
internal static class Embedding
{
    public static async Task RunAsync()
    {
        #region embedding
        var npac = new NpacCore(); // stands in for the NPAC
        var transport = npac.AddLsms("1234").CreateTransport();
        npac.Port("3125550142", to: "5678", lrn: "7735550000");

        await using var store = await RoutingStore.OpenAsync("lsms-data");
        await using var client = new LsmsClient(transport, store, new() { Spid = "1234", Region = Region.Midwest });
        await client.StartAsync();
        await client.WaitUntilCurrentAsync();
        Console.WriteLine(store.Lookup(PhoneNumber.Parse("(312) 555-0142"))); // ported 7735550000 5678
        #endregion
    }
}
