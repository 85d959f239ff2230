namespace Lsms.Client;

/// <summary>The two interfaces of an NPAC. They carry the same downloads, but recover in different ways.</summary>
public enum NpacInterface
{
    /// <summary>An ordered association, with a recovery mode, SWIM and time ranges.</summary>
    Cmip,

    /// <summary>Messages that the NPAC repeats until they are answered, in any order, with a suspend mode.</summary>
    Xml,
}
