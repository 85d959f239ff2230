namespace Lsms.Client;

/// <summary>Where a client stands with its NPAC.</summary>
public enum ClientState
{
    /// <summary>Not started, or stopped.</summary>
    Stopped,

    /// <summary>Not associated. It tries again by itself; <see cref="ClientStatus.Error"/> says why the last try failed.</summary>
    Connecting,

    /// <summary>Associated, and fetching what it missed.</summary>
    Recovering,

    /// <summary>Associated, with nothing known to be missing.</summary>
    Current,

    /// <summary>Live downloads are applied, but some that were missed cannot be had. <see cref="ClientStatus.Error"/> says what to do.</summary>
    Incomplete,

    /// <summary>Another instance bound with the same SPID. This one stands down until it is started again.</summary>
    Replaced,
}
