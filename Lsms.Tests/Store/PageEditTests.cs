using System.Runtime.InteropServices;
using Lsms.Store.Disk;
using Lsms.Store.Pages;
using Lsms.Store.Tables;

namespace Lsms.Tests.Store;

/// <summary>A page that is changed in its packed form, beside one that is encoded whole.</summary>
public class PageEditTests
{
    private const int Page = 3_125_550;
    private const long First = Page * 1000L;

    [Theory]
    [InlineData(3, 100)]
    [InlineData(50, 100)]
    [InlineData(400, 100)]
    [InlineData(1000, 100)]
    [InlineData(50, 66_500)]
    [InlineData(400, 200_000)]
    public void Edits_give_the_page_that_encoding_every_slot_gives(int size, int routings)
    {
        var (random, writer, edit) = (new Random(size), new ByteWriter(), new PageEdit());
        var model = new SortedDictionary<long, Slot>();
        while (model.Count < size)
        {
            long number = AnyNumber();
            model[number] = AnySlot(number);
        }

        var (index, document) = Whole(generation: 0);
        for (int round = 0; round < 1000; round++)
        {
            edit.Reset(Page, (document, index));
            long number = AnyNumber();
            for (int steps = random.Next(1, 4); steps > 0; steps--)
            {
                number = random.Next(4) == 0 ? AnyNumber() : number;
                Step(number);
            }

            // A bulk edit moves the page to a new generation.
            int generation = index.Generation + (random.Next(20) == 0 ? 1 : 0);
            (index, document) = edit.Encode(Key(generation), generation, writer);
            var (expected, decoded) = (Whole(generation), new List<Slot>());
            PageCodec.Decode(Document.Check(Key(generation), document.Bytes!), index, decoded);
            Assert.True(model.Values.Select(Values).SequenceEqual(decoded.Select(Values)), $"round {round}");
            Assert.Equal((expected.Index.LiveCount, generation), (index.LiveCount, index.Generation));

            // Entries stay wide after the last high routing number has gone.
            Assert.True(index.EntryBytes > expected.Index.EntryBytes || expected.Document.Bytes.SequenceEqual(document.Bytes));
            AssertLookups(index, model);
        }

        void Step(long number)
        {
            if (random.Next(2) == 0)
            {
                Assert.Equal(
                    (model.TryGetValue(number, out var wanted), Values(wanted)),
                    (edit.TryGet(number, out var found), Values(found))
                );
            }

            if (random.Next(4) < (model.Count > size ? 3 : 1))
            {
                model.Remove(number);
                edit.Remove(number);
            }
            else
            {
                edit.Set(model[number] = AnySlot(number));
            }
        }

        long AnyNumber() =>
            random.Next(10) switch
            {
                0 => First + random.GetItems([0, 63, 64, 999], 1)[0],
                < 6 when model.Count > 0 => model.Keys.ElementAt(random.Next(model.Count)),
                _ => First + random.Next(1000),
            };

        // Few stamps, so that neighbours often share one.
        Slot AnySlot(long number) =>
            new()
            {
                Number = number,
                Id = random.Next(int.MinValue, int.MaxValue),
                Routing = random.Next(routings),
                StampMs = random.GetItems([0, 5, 1_780_000_000_000], 1)[0],
                BornSeconds = (uint)random.Next(),
                Flags = (byte)random.Next(32),
                Type = (byte)random.Next(8),
                Details = random.GetItems<byte>([1, 0x80, 0xFF], random.GetItems([0, 0, 3, 130], 1)[0]),
            };

        (IndexPage Index, Document Document) Whole(int generation)
        {
            var slots = CollectionsMarshal.AsSpan(model.Values.ToList());
            var whole = IndexPage.Create(slots, generation);
            return (whole, PageCodec.Encode(Key(generation), whole, slots, writer));
        }
    }

    [Fact]
    public void An_entry_that_lies_outside_its_page_is_damage_and_never_an_absent_number()
    {
        Slot[] slots =
        [
            .. Enumerable.Range(0, 60).Select(line => new Slot { Number = First + line, Routing = Slot.FirstRouting }),
        ];
        var tree = PageTree.Empty.Fork();
        tree.Set(Page, new IndexPage(IndexPage.Create(slots, 0).Bytes[..^1]));
        Assert.Equal((0, Slot.FirstRouting), tree.Find(First + 58));
        Assert.Equal(StoreError.Damaged, Assert.Throws<StoreException>(() => tree.Find(First + 59)).Error);
    }

    private static long Key(int generation) => DocumentKey.Page(Region.Midwest, RecordKind.SubscriptionVersion, Page, generation);

    private static (long, int, int, long, uint, byte, byte, string) Values(Slot slot) =>
        (
            slot.Number,
            slot.Id,
            slot.Routing,
            slot.StampMs,
            slot.BornSeconds,
            slot.Flags,
            slot.Type,
            Convert.ToHexString(slot.Details.Span)
        );

    private static void AssertLookups(IndexPage index, SortedDictionary<long, Slot> model)
    {
        var tree = PageTree.Empty.Fork();
        tree.Set(Page, index);
        Assert.DoesNotContain(Enumerable.Range(-1, 1002).Select(offset => First + offset), number =>
            tree.Find((ulong)number) != (model.TryGetValue(number, out var slot) ? (slot.Id, slot.Routing) : (0, -1))
        );
    }
}
