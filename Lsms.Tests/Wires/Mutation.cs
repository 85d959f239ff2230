namespace Lsms.Tests.Wires;

internal static class Mutation
{
    /// <summary>Flips, replaces, drops or repeats a few bytes, or cuts the end off.</summary>
    public static byte[] Of(byte[] valid, Random random)
    {
        int at = random.Next(valid.Length);
        int end = Math.Min(valid.Length, at + random.Next(1, 12));
        return random.Next(8) switch
        {
            0 => valid[..at],
            1 => [.. valid[..at], .. valid[end..]],
            2 => [.. valid[..end], .. valid[at..]],
            3 or 4 => [.. valid[..at], (byte)random.Next(256), .. valid[(at + 1)..]],
            _ => [.. valid[..at], (byte)(valid[at] ^ (1 << random.Next(8))), .. valid[(at + 1)..]],
        };
    }
}
