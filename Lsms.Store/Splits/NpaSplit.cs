namespace Lsms.Store;

/// <summary>One code's move to a new NPA. From the start of permissive dialing to its end, both codes find the same records.</summary>
public sealed record NpaSplit
{
    /// <summary>Describes a split. Its times are cut to whole seconds.</summary>
    /// <exception cref="ArgumentException">The codes have the same NPA, or the end is not after the start.</exception>
    public NpaSplit(NpaNxx oldCode, NpaNxx newCode, DateTimeOffset start, DateTimeOffset end)
    {
        (OldCode, NewCode, Start, End) = (oldCode, newCode, NpacTime.WholeSeconds(start), NpacTime.WholeSeconds(end));
        if (oldCode.Npa == newCode.Npa || End <= Start)
        {
            throw new ArgumentException(
                End <= Start
                    ? "Permissive dialing must end after it starts."
                    : $"A split moves a code to another NPA, but {oldCode} and {newCode} are in the same one."
            );
        }
    }

    /// <summary>The code before the split.</summary>
    public NpaNxx OldCode { get; }

    /// <summary>The code after it.</summary>
    public NpaNxx NewCode { get; }

    /// <summary>When permissive dialing starts.</summary>
    public DateTimeOffset Start { get; }

    /// <summary>When it ends, and the old code stops finding the records.</summary>
    public DateTimeOffset End { get; }
}
