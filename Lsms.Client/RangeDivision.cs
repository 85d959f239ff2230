namespace Lsms.Client;

/// <summary>Divides a range of numbers until the NPAC will answer for each part.</summary>
internal static class RangeDivision
{
    public static (RecordRange Lower, RecordRange Upper) Halves(this RecordRange range)
    {
        long middle = (range.First + range.Last) / 2;
        return (new(range.Kind, range.First, middle), new(range.Kind, middle + 1, range.Last));
    }

    public static async Task DivideAsync(this RecordRange range, Func<RecordRange, Task> fetch)
    {
        try
        {
            await fetch(range);
        }
        catch (NpacException e) when (e.IsTooLarge && range.First < range.Last)
        {
            var (lower, upper) = range.Halves();
            await lower.DivideAsync(fetch);
            await upper.DivideAsync(fetch);
        }
    }
}
