namespace Lsms.Tests.Store;

public class ModelTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Repeated_and_reordered_changes_end_like_a_dictionary_that_got_them_in_order(int seed)
    {
        var random = new Random(seed);
        var (model, reasons, changes) = History(random);
        var queue = new Queue<Change>(
            changes.SelectMany(change => Enumerable.Repeat(change, random.Next(1, 4))).OrderBy(_ => random.Next())
        );
        await using var store = RoutingStore.CreateInMemory();
        while (queue.Count > 0)
        {
            Change[] batch = [.. Enumerable.Range(0, Math.Min(queue.Count, random.Next(1, 30))).Select(_ => queue.Dequeue())];
            var outcomes = await store.ApplyAsync(batch);

            // The NPAC repeats a modify that failed, for as long as its SV is in force.
            batch
                .Where((change, i) => outcomes[i] == ChangeOutcome.NeedsRecord && model.Values.Any(sv => sv.Id == change.Key.Id))
                .ToList()
                .ForEach(queue.Enqueue);
        }

        Assert.Equal(
            model.Values.OrderBy(sv => sv.Tn.Value),
            (await store.AllAsync()).Select(record => record with { DownloadReason = default })
        );
        Assert.All(reasons, pair => Assert.Equal(pair.Value, store.Lookup(new(pair.Key)).DeleteReason));
    }

    private static (Dictionary<long, SubscriptionVersion>, Dictionary<long, DownloadReason?>, List<Change>) History(Random random)
    {
        var (model, reasons, changes) = (
            new Dictionary<long, SubscriptionVersion>(),
            new Dictionary<long, DownloadReason?>(),
            new List<Change>()
        );
        var time = Start;
        for (int step = 0, id = int.MaxValue - 30; step < 150; step++)
        {
            // Often within one second, so that activation times tie.
            time = time.AddMilliseconds(random.Next(1, 700));
            long tn = 3125550996 + random.Next(8);
            if (!model.TryGetValue(tn, out var sv) || random.Next(4) == 0)
            {
                changes.Add(
                    new PutChange(
                        model[tn] = Sv(unchecked(++id), $"{tn}", $"773555000{random.Next(3)}") with { ActivationTime = time },
                        time
                    )
                );
                reasons[tn] = null;
                continue;
            }

            var key = random.Next(2) == 0 ? sv.Key : SvId(sv.Id);
            string value = $"773555000{random.Next(3)}";
            switch (random.Next(5))
            {
                case 0:
                    model.Remove(tn);
                    changes.Add(
                        new DeleteChange(
                            key,
                            (reasons[tn] = random.Next(2) == 0 ? DownloadReason.Delete : DownloadReason.DeletePto).Value,
                            time
                        )
                    );
                    break;
                case 1:
                    changes.Add(new PutChange(model[tn] = sv with { EndUserLocationType = $"{step}" }, time));
                    break;
                case 2:
                    model[tn] = sv with { BillingId = value };
                    changes.Add(new ModifyChange(key, RecordPatch.Empty.With(RecordField.BillingId, value), time));
                    break;
                default:
                    model[tn] = sv with { Routing = sv.Routing with { Lrn = Lrn.Parse(value) } };
                    changes.Add(new ModifyChange(key, RecordPatch.Empty.With(RecordField.Lrn, value), time));
                    break;
            }
        }

        return (model, reasons, changes);
    }
}
