namespace Lsms.Store;

/// <summary>The NPAC time from which recovery of one data type goes on. Every earlier change is stored.</summary>
public readonly record struct RecoveryCursor(DateTimeOffset Time, CursorGap Gap);
