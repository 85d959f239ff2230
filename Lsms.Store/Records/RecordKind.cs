namespace Lsms;

/// <summary>The six kinds of record that an LSMS holds, in the order they are recovered.</summary>
public enum RecordKind
{
    /// <summary>A <see cref="ServiceProvider"/>.</summary>
    Provider = 0,

    /// <summary>An <see cref="NpaNxxRecord"/>.</summary>
    NpaNxx = 1,

    /// <summary>An <see cref="LrnRecord"/>.</summary>
    Lrn = 2,

    /// <summary>An <see cref="NpaNxxXRecord"/>.</summary>
    NpaNxxX = 3,

    /// <summary>A <see cref="Lsms.SubscriptionVersion"/>.</summary>
    SubscriptionVersion = 4,

    /// <summary>A <see cref="NumberPoolBlock"/>.</summary>
    Block = 5,
}
