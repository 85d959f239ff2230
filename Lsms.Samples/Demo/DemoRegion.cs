using Lsms.Npac;

namespace Lsms.Samples.Demo;

/// <summary>A made-up region at an NPAC core, and the porting that goes on in it.</summary>
internal sealed class DemoRegion(NpacCore npac)
{
    public const int Codes = 40;
    public const int PortedPerCode = 2500;

    // Each in a code of its own that the traffic leaves alone.
    public const string Reported = "3125550142";
    public const string PortedBack = "3125550143";
    public const string Disconnected = "3125550144";
    public const string NewlyPorted = "3125559000";
    public const string InBlock = "3125551007";

    private static readonly (string Spid, string Lrn)[] Carriers =
    [
        ("5678", "7735550000"),
        ("X204", "8725550000"),
        ("6010", "7085550000"),
        ("7311", "8475550000"),
    ];

    public void Populate()
    {
        for (int code = 0; code < Codes; code++)
        {
            for (int first = 0; first < PortedPerCode; first += 100)
            {
                var (spid, lrn) = Carriers[(code + (first / 200)) % Carriers.Length];
                npac.Port($"{Tn(code, first)}-{Tn(code, first + 99)}", spid, lrn);
            }

            npac.Pool($"{Code(code)}1", Carriers[2].Spid, Carriers[2].Lrn);
        }
    }

    /// <summary>Ports numbers that were never ported.</summary>
    public void PortNew(int count, int from)
    {
        for (int i = 0; i < count; i++)
        {
            npac.Port(Spread(i, from), Carriers[i % Carriers.Length].Spid, Carriers[i % Carriers.Length].Lrn);
        }
    }

    /// <summary>Changes ported numbers in every way, and returns how many changes there were and how many were ports-to-original.</summary>
    public (int Changes, int PortsToOriginal) Churn(int each)
    {
        PortNew(each, from: 5000);
        for (int i = 0; i < each; i++)
        {
            npac.Port(Spread(i, 0), Carriers[1].Spid, Carriers[1].Lrn);
            npac.Versions.Modify(Spread(i, 500), sv => sv with { BillingId = "0042" });
            npac.Disconnect(Spread(i, 2000));
            npac.PortToOriginal(Spread(i, 2200));
        }

        Action[] shown =
        [
            () => npac.Port(Reported, Carriers[1].Spid, Carriers[1].Lrn),
            () => npac.Port(NewlyPorted, Carriers[0].Spid, Carriers[0].Lrn),
            () => npac.Disconnect(Disconnected),
            () => npac.PortToOriginal(PortedBack),
            () => npac.PortToOriginal(InBlock),
        ];
        Array.ForEach(shown, change => change());
        var everySv = npac.Query(new Client.RecordQuery(RecordRange.All(RecordKind.SubscriptionVersion)));
        return ((5 * each) + shown.Length, everySv.Count(sv => sv.IsPortToOriginal));
    }

    private static int Code(int index) => 312_555 + index;

    private static string Tn(int code, int line) => $"{Code(code)}{line:D4}";

    private static string Spread(int i, int from) => Tn(1 + (i % (Codes - 1)), from + (i / (Codes - 1)));
}
