namespace Lsms.Store;

/// <summary>What a client must do about the time after a <see cref="RecoveryCursor"/>.</summary>
public enum CursorGap
{
    /// <summary>Nothing: the NPAC knows what this LSMS missed.</summary>
    None = 0,

    /// <summary>Ask for it by time. The data came from a file or a backup, or the SWIM list may have overflowed.</summary>
    Unconfirmed = 1,

    /// <summary>Go on with the suspend-mode recovery that was begun.</summary>
    Suspended = 2,

    /// <summary>End suspend mode: its data is stored, but the NPAC has not confirmed the end.</summary>
    EndingSuspendMode = 3,
}
