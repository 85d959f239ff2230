namespace Lsms;

/// <summary>The kind of port. The values are those of BDD files.</summary>
public enum LnpType
{
    /// <summary>From one provider to another (LSPP).</summary>
    InterProvider = 0,

    /// <summary>Within one provider (LISP).</summary>
    IntraProvider = 1,

    /// <summary>One number of a pooled block, as sent to an LSMS that does not take blocks.</summary>
    Pool = 2,
}
