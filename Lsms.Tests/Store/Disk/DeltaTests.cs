using Lsms.Store.Disk;

namespace Lsms.Tests.Store;

public class DeltaTests
{
    [Fact]
    public void A_delta_turns_any_version_into_the_next_and_is_small_for_small_edits()
    {
        var (random, small) = (new Random(1), 0);
        for (int round = 0; round < 3000; round++)
        {
            // Few distinct bytes, so that the anchors also match in the wrong places.
            byte[] before = random.GetItems<byte>(
                round % 2 == 0 ? [0, 0, 0, 1] : [.. Enumerable.Range(0, 256).Select(b => (byte)b)],
                random.Next(3000)
            );
            List<byte> after = [.. before];
            for (int edits = random.Next(4); edits > 0; edits--)
            {
                int at = random.Next(after.Count + 1);
                after.RemoveRange(at, Math.Min(random.Next(12), after.Count - at));
                after.InsertRange(at, random.GetItems<byte>([0, 1, 2], random.Next(12)));
            }

            if (Delta.TryCreate(before, [.. after], new()) is { } delta)
            {
                byte[] result = new byte[Delta.LengthAfter(delta)];
                Delta.Apply(before, delta, result);
                Assert.Equal([.. after], result);
                small += delta.Length < 150 ? 1 : 0;
            }
        }

        Assert.InRange(small, 2400, 3000);
    }
}
