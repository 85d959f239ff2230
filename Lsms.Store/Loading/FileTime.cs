using Lsms.Store.Bdd;

namespace Lsms.Store.Loading;

/// <summary>Judges the times in a file by the store's clock.</summary>
internal static class FileTime
{
    private const int MaxYearsAhead = 5;

    private static readonly TimeSpan MaxSkew = TimeSpan.FromMinutes(1);

    /// <summary>Whether a time is further ahead than the NPAC's clock may be.</summary>
    public static bool IsAhead(DateTimeOffset time, DateTimeOffset now) => time - now > MaxSkew;

    public static void ThrowIfFarAhead(string path, DateTimeOffset time, DateTimeOffset now)
    {
        if (time > now.AddYears(MaxYearsAhead))
        {
            throw new BddException(
                path,
                FormattableString.Invariant(
                    $"it has the time {time:u}, more than {MaxYearsAhead} years ahead of the clock ({now:u}). Correct the file or the clock."
                )
            );
        }
    }
}
