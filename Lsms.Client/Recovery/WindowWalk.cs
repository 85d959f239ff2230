using System.Globalization;
using Lsms.Client.Associations;
using Lsms.Store.Bdd;

namespace Lsms.Client.Recovery;

/// <summary>Walks from a time to the NPAC's present in windows that it accepts, narrowing and widening them as it goes.</summary>
/// <remarks>
/// The NPAC finds a record by its last change only, so the walk must reach the present: a record changed again in the
/// meantime has moved to a later window. Neighbouring windows share their edge, as the NPAC may leave either end out.
/// </remarks>
/// <param name="association">Gives the NPAC's time.</param>
/// <param name="kinds">The kinds of record that a fetch brings.</param>
/// <param name="divisible">Whether a fetch can be narrowed by number.</param>
/// <param name="fetch">Fetches and stores one window, and gives the number of records.</param>
/// <param name="reached">Is told when everything before a time is durable.</param>
internal sealed class WindowWalk(
    Association association,
    RecordKind[] kinds,
    bool divisible,
    Func<TimeRange, RecordRange?, Task<long>> fetch,
    Func<DateTimeOffset, Task> reached
)
{
    private const long LongestSeconds = uint.MaxValue;

    private long Now => association.NpacTime.ToUnixTimeSeconds();

    public async Task RunAsync(DateTimeOffset from, TimeSpan firstWindow)
    {
        long start = Math.Max(0, from.ToUnixTimeSeconds() - 1),
            seconds = (long)firstWindow.TotalSeconds;
        long longestAccepted = 1,
            shortestInvalid = LongestSeconds,
            ahead = 1;
        NpacException? gap = null;

        // The NPAC's time is fresh only after the first answer.
        for (bool answered = false; !answered || start <= Now;)
        {
            long end = Math.Min(start + seconds, Math.Max(start, Now) + ahead);
            bool atPresent = end > Now;
            try
            {
                await fetch(Window(start, end), null);
            }
            catch (NpacException e) when ((e.IsTooLarge || e.Error.Code == NpacErrorCode.TimeRangeInvalid) && end - start > 1)
            {
                shortestInvalid = e.IsTooLarge ? shortestInvalid : end - start;
                seconds = (end - start) / 2;
                continue;
            }
            catch (NpacException e) when (e.IsTooLarge)
            {
                // The later windows are still worth having, but the cursor stays before this one.
                var lost = await DivideAsync(start, e);
                gap ??= lost;
            }

            if (gap is null && !atPresent)
            {
                await reached(DateTimeOffset.FromUnixTimeSeconds(end));
            }

            // If the present moves on while a window is fetched, the next one reaches further ahead.
            ahead *= atPresent ? 2 : 1;
            longestAccepted = Math.Min(Math.Max(longestAccepted, end - start), shortestInvalid - 1);
            seconds = Math.Max(1, Math.Min(2 * seconds, (longestAccepted + shortestInvalid) / 2));
            (start, answered) = (end, true);
        }

        if (gap is not null)
        {
            throw gap;
        }
    }

    private static TimeRange Window(long start, long end) =>
        new(DateTimeOffset.FromUnixTimeSeconds(start), DateTimeOffset.FromUnixTimeSeconds(end));

    /// <summary>Fetches the shortest window there is in parts. Returns the error if some part is still too large.</summary>
    private async Task<NpacException?> DivideAsync(long start, NpacException cause)
    {
        long stuck = start;
        try
        {
            if (divisible)
            {
                foreach (var kind in kinds)
                {
                    await RecordRange.All(kind).DivideAsync(numbers => fetch(Window(start, start + 1), numbers));
                }

                return null;
            }

            // Each second alone. Only if both hold records is it sure that the NPAC counts a window's ends in.
            if (await fetch(Window(stuck, stuck), null) > 0 & await fetch(Window(++stuck, stuck), null) > 0)
            {
                return null;
            }

            stuck = start;
        }
        catch (NpacException e) when (e.IsTooLarge || e.Error.Code == NpacErrorCode.TimeRangeInvalid)
        {
            cause = e;
        }

        return Unrecoverable(DateTimeOffset.FromUnixTimeSeconds(stuck), DateTimeOffset.FromUnixTimeSeconds(start), cause);
    }

    private NpacException Unrecoverable(DateTimeOffset second, DateTimeOffset start, NpacException cause)
    {
        var now = association.NpacTime;
        string advice =
            kinds.Length == 0
                ? "No file holds notifications, and no route depends on them."
                : "Ask the NPAC for this BDD file or a full one, and load it: "
                    + string.Join(
                        " and ",
                        kinds.Select(kind => new BddFileName(RecordRange.All(kind), now)
                        {
                            Start = kind == RecordKind.Provider ? null : start,
                            End = kind == RecordKind.Provider ? null : now,
                        })
                    );
        return new(
            NpacErrorCode.NeedsBulkDownload,
            string.Create(
                CultureInfo.InvariantCulture,
                $"The second {second:u} holds more than the NPAC sends at once, and cannot be divided. {advice}"
            ),
            cause
        );
    }
}
