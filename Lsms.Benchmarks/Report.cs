using System.Diagnostics;

namespace Lsms.Benchmarks;

/// <summary>Times work, and prints the rows of a Markdown table.</summary>
internal static class Report
{
    public static void Row(
        string measure,
        FormattableString lsms,
        FormattableString? peer = null,
        FormattableString? ratio = null
    ) => Console.WriteLine($"| {measure} | {lsms} | {peer} | {ratio} |");

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        long started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    public static double Seconds(Action work)
    {
        long started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    /// <summary>A benchmark that got a wrong answer has no result.</summary>
    public static void Require(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"The benchmark went wrong: {what}.");
        }
    }
}
