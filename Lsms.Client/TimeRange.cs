using System.Globalization;

namespace Lsms.Client;

/// <summary>A span of NPAC time, in whole seconds.</summary>
public readonly record struct TimeRange
{
    /// <summary>Cuts both ends to whole seconds.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The end is before the start.</exception>
    public TimeRange(DateTimeOffset start, DateTimeOffset end)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(end, start);
        (Start, End) = (NpacTime.WholeSeconds(start), NpacTime.WholeSeconds(end));
    }

    /// <summary>The first second.</summary>
    public DateTimeOffset Start { get; }

    /// <summary>The last second.</summary>
    public DateTimeOffset End { get; }

    /// <summary>Both ends, in UTC.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Start:u} to {End:u}");
}
