using System.Text;

namespace Lsms.Benchmarks.Data;

/// <summary>
/// A made-up region: codes and thousands of very uneven density, shuffled ids, 4,000 routings of which a few are common, and
/// activations over twenty years. The same count always gives the same data.
/// </summary>
internal sealed class RegionGenerator(int count)
{
    public const int Routings = 4000;

    public static readonly DateTimeOffset Created = new(2026, 6, 1, 0, 0, 0, TimeSpan.Zero);

    public int Count => count;

    /// <summary>A bijection, so that ids are distinct and in no order.</summary>
    public static int IdOf(int index)
    {
        uint mixed = ((uint)index + 1) * 2_654_435_761 & int.MaxValue;
        return (int)(((mixed ^ (mixed >> 15)) * 0x2C1B_3C6D) & int.MaxValue);
    }

    public static long LrnOf(int routing) => 2_012_000_000L + (routing / 800 * 10_000_000L) + (routing % 800 * 10_000L);

    /// <summary>Another LRN of the same provider. The NPAC refuses a modify to anyone else's.</summary>
    public static long OtherLrnOf(int routing) => LrnOf(routing ^ 1);

    public static string SpidOf(int routing) => $"{1000 + (routing / 8)}";

    /// <summary>The SVs by rising number.</summary>
    public IEnumerable<Sv> Svs()
    {
        var random = new Random(1);
        for (int code = 0, index = 0; index < count; code++)
        {
            // Log-normal, around the 3,000 SVs a code that the country has.
            double density = Math.Exp(-1.7 + (1.1 * Normal(random)));
            long first = ((201L + (code / 500)) * 1000 + 200 + (code % 500 * 8 / 5)) * 10_000;
            for (int thousand = 0; thousand < 10; thousand++)
            {
                double share = density * Math.Exp(0.6 * Normal(random));
                for (int line = 0; line < 1000 && index < count; line++)
                {
                    if (random.NextDouble() < share)
                    {
                        int routing = ((code * 7) + (int)Math.Pow(Routings, Math.Pow(random.NextDouble(), 2))) % Routings;
                        yield return new(
                            IdOf(index++),
                            first + (thousand * 1000) + line,
                            routing,
                            random.Next(20 * 365 * 86_400)
                        );
                    }
                }
            }
        }
    }

    /// <summary>Writes a full SV file, and returns its path.</summary>
    public string Write(string folder, bool shuffled = false, bool ownBillingIds = false)
    {
        string[] providers = [.. Enumerable.Range(0, Routings).Select(r => $"{LrnOf(r)}|{SpidOf(r)}")];
        string[] pointCodes =
        [
            .. Enumerable
                .Range(0, Routings)
                .Select(r => $"{r % 250:D3}{r / 250:D3}")
                .Select(dpc => $"{dpc}001|000|{dpc}002|000|||{dpc}003|000"),
        ];
        string path = Path.Combine(folder, "200200-999999.01-06-2026000000.00-00-0000000000.99-99-9999999999");
        using var file = new StreamWriter(path, false, Encoding.ASCII, 1 << 20);
        foreach (var sv in shuffled ? Svs().OrderBy(sv => sv.Id) : Svs())
        {
            file.Write(
                $"{sv.Id:D10}|{sv.Tn}|{providers[sv.Routing]}|{Created.UtcDateTime.AddSeconds(-sv.AgeSeconds):yyyyMMddHHmmss}|{pointCodes[sv.Routing]}|||{(ownBillingIds ? sv.Id : null)}|0|0\r"
            );
        }

        // Otherwise the first sync that is measured would wait for this file.
        file.Flush();
        ((FileStream)file.BaseStream).Flush(flushToDisk: true);
        return path;
    }

    /// <summary>Some of the SVs, in no order.</summary>
    public Sv[] Sample(int size)
    {
        var random = new Random(2);
        Sv[] sample = [.. Svs().Where(_ => random.NextDouble() < 1.1 * size / count)];
        random.Shuffle(sample);
        return sample[..Math.Min(size, sample.Length)];
    }

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    internal readonly record struct Sv(int Id, long Tn, int Routing, int AgeSeconds);
}
