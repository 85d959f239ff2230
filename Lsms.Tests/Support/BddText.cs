namespace Lsms.Tests.Support;

/// <summary>BDD rows and names, written apart from the library's writer.</summary>
internal static class BddText
{
    public static string Row(
        int id,
        string tn = Tn,
        string lrn = LrnA,
        string spid = "5678",
        int reason = 0,
        string activated = "20250301120000"
    ) => $"{id}|{tn}|{lrn}|{spid}|{activated}|001002003|000|004005006|000|||007008009|000||||0|{reason}\r";

    public static string DeleteRow(int id, string tn = Tn, int reason = 1) => $"{id}|{tn}||||||||||||||||{reason}\r";

    public static string Rows(int count, long firstTn = 3125550000, string lrn = LrnA, int step = 1) =>
        string.Concat(Enumerable.Range(0, count).Select(i => Row(i + 1, $"{firstTn + ((long)i * step)}", lrn)));

    public static string Full(int day, string objects = "312555-872555") =>
        $"{objects}.{day:D2}-06-2026000000.00-00-0000000000.99-99-9999999999";

    public static string Changes(int fromDay, int toDay, string objects = "312555-872555") =>
        $"{objects}.{toDay:D2}-06-2026010000.{fromDay:D2}-06-2026000000.{toDay:D2}-06-2026000000";
}
