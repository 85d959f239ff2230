using Lsms.Hosting;
using Lsms.Npac;
using Microsoft.Extensions.Hosting;

namespace Lsms.Samples;

/// <summary>A carrier's LSMS in the generic host. Give it <c>--Lsms:Lookups:Http=127.0.0.1:8080</c> for lookups and the status page.</summary>
internal static class CarrierHost
{
    public static async Task RunAsync(string[] args)
    {
        #region carrier-host
        var npac = new NpacCore(); // stands in for the NPAC
        var transport = npac.AddLsms("1234").CreateTransport();
        npac.Port("3125550142", to: "5678", lrn: "7735550000");

        var builder = Host.CreateApplicationBuilder(args);
        builder.Services.AddLsms(builder.Configuration.GetSection("Lsms"), options =>
        {
            // All but the transport can come from appsettings.json instead.
            options.Store = "carrier-data";
            options.Regions.Add(
                new()
                {
                    Region = "midwest",
                    Spid = "1234",
                    Transport = _ => transport,
                }
            );
        });
        await builder.Build().RunAsync();
        #endregion
    }
}
