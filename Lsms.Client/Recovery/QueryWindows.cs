using Lsms.Client.Associations;
using Lsms.Client.Downloads;
using Lsms.Client.Queries;
using Lsms.Store;

namespace Lsms.Client.Recovery;

/// <summary>Recovers one kind of record by querying for what was broadcast from a time up to the NPAC's present.</summary>
internal static class QueryWindows
{
    public static Task RunAsync(
        Association association,
        ClientContext context,
        RecordKind kind,
        DateTimeOffset from,
        Func<DateTimeOffset, Task> reached
    )
    {
        var writer = new ChangeWriter(association, context);

        // A query for providers or network data by time takes no other criterion.
        bool divisible = kind is RecordKind.SubscriptionVersion or RecordKind.Block;
        context.Status.NoteRecovering(DataTypes.Of(kind), from);
        return new WindowWalk(association, [kind], divisible, FetchAsync, ReachedAsync).RunAsync(from, TimeSpan.FromDays(36_500));

        async Task<long> FetchAsync(TimeRange times, RecordRange? numbers)
        {
            long count = 0;
            await foreach (
                var page in QueryPager.PagesAsync(association, new(numbers ?? RecordRange.All(kind)) { Times = times })
            )
            {
                count += page.Results.Count;
                await writer.WriteRecoveredAsync(QueryChanges.Of(page, context.FilteredCodes));
            }

            return count;
        }

        Task ReachedAsync(DateTimeOffset time)
        {
            context.Status.NoteRecovering(DataTypes.Of(kind), time);
            return reached(time);
        }
    }
}
