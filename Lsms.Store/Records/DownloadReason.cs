namespace Lsms;

/// <summary>Why the NPAC sent a record. The values are those of BDD files.</summary>
public enum DownloadReason
{
    /// <summary><c>new1</c>: the record was created.</summary>
    New = 0,

    /// <summary><c>delete1</c>: the record was removed. For an SV, the number is disconnected.</summary>
    Delete = 1,

    /// <summary>The record was changed.</summary>
    Modified = 2,

    /// <summary>An audit or a repair found the LSMS's copy wrong. The value is provisional.</summary>
    AuditDiscrepancy = 3,

    /// <summary><c>delete-pto</c>: the number went back to its original switch and works on default routing.</summary>
    DeletePto = 4,
}
