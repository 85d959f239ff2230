namespace Lsms.Client.Cmip;

/// <summary>Names a key within a system's key lists.</summary>
internal readonly record struct KeyId(int List, int Key);
