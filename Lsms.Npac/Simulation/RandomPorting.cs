namespace Lsms.Npac.Simulation;

/// <summary>Random work at the NPAC, on so few numbers that changes keep meeting each other.</summary>
internal sealed class RandomPorting(NpacCore npac, Random random)
{
    public static readonly string[] Codes = ["312555", "312556", "773200"];

    public static readonly (string Spid, string[] Lrns)[] Carriers =
    [
        ("5678", ["7735550000", "7735550001"]),
        ("X204", ["8725550000", "8725550001"]),
        ("0101", ["3125550000", "0000000000"]),
    ];

    /// <summary>The changes that the NPAC accepted.</summary>
    public int Changes { get; private set; }

    public void Step()
    {
        try
        {
            Change();
            Changes++;
        }
        catch (NpacException)
        {
            // Refused, such as the disconnect of a number that is not ported.
        }
    }

    public string Tns()
    {
        long first = (long.Parse(Pick(Codes), null) * 10_000) + 996 + random.Next(8);
        return random.Next(4) > 0 ? $"{first}" : $"{first}-{first + random.Next(1, 4)}";
    }

    private T Pick<T>(T[] items) => items[random.Next(items.Length)];

    private void Change()
    {
        var (spid, lrns) = Pick(Carriers);
        var (block, spare, later) = (
            $"{Pick(Codes)}{random.Next(2)}",
            $"61720{random.Next(3)}",
            npac.Now.AddDays(random.Next(2, 30))
        );
        Action change = random.Next(24) switch
        {
            < 8 => () => npac.Port(Tns(), spid, Pick(lrns)),
            < 10 => () => npac.Disconnect(Tns()),
            < 12 => () => npac.PortToOriginal(Tns()),
            < 14 => () => npac.Modify(Tns(), Pick(lrns)),
            14 => () =>
                npac.Versions.Modify(Tns(), sv => sv with { BillingId = random.Next(3) == 0 ? null : $"{random.Next(100)}" }),
            15 => () =>
                npac.Versions.Modify(Tns(), sv =>
                    sv with
                    {
                        Routing = sv.Routing with { Cnam = new(new(1, 2, (byte)random.Next(4)), 0) },
                    }
                ),
            16 => () => npac.Pool(block, spid, lrns[0]),
            17 => () =>
                npac.Blocks.Modify(block, b =>
                    b with
                    {
                        Routing = b.Routing with { Lidb = new(new(4, 5, (byte)random.Next(4)), 0) },
                    }
                ),
            18 => () => npac.Blocks.Delete(block),
            19 => () => npac.Versions.Resend(Tns()),
            20 => () => npac.Network.AddNpaNxx(spare, spid, later),
            21 => () => npac.Network.ModifyNpaNxx(spare, later),
            22 => () => npac.Network.DeleteNpaNxx(spare),
            _ => () => npac.Network.ModifyProvider(spid, $"Name {random.Next(100)}", null),
        };
        change();
    }
}
