using System.IO.Compression;
using System.Text;
using Lsms.Store.Bdd;
using static Lsms.Tests.Support.BddText;

namespace Lsms.Tests.Store;

public sealed class ReaderTests : IDisposable
{
    private const string Providers = "0101|Télé, Inc’s|0\rX204|Loop Voice|2\r";

    private static readonly Dictionary<string, Func<string, byte[]>> Forms = new()
    {
        ["LF"] = text => Utf8(text.Replace('\r', '\n')),
        ["CRLF"] = text => Utf8(text.Replace("\r", "\r\n", StringComparison.Ordinal)),
        ["no final line end"] = text => Utf8(text.TrimEnd('\r')),
        ["blank lines"] = text => Utf8($"\r\n  \r{text.Replace("\r", "\r\r|||\r", StringComparison.Ordinal)}\u001a"),
        ["byte-order mark"] = text => Utf8($"\uFEFF{text}"),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes($"\uFEFF{text}"),
        ["UTF-16 big-endian without a mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["Windows-1252"] = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes,
        ["spaces"] = text => Utf8(text.Replace("|", "  | ", StringComparison.Ordinal)),
        ["tabs and no-break spaces"] = text => Utf8(text.Replace("|", "\t|\u00A0", StringComparison.Ordinal)),
        ["header"] = text =>
            Utf8(
                string.Join('|', text.Split('\r')[0].Split('|').Select((_, i) => i == 0 ? "SPID" : $"Column {i}")) + "\r" + text
            ),
        ["quoted fields"] = text =>
            Utf8(
                string.Concat(
                    text.Split('\r')[..^1].Select(line => $"\"{line.Replace("|", "\"|\"", StringComparison.Ordinal)}\"\r")
                )
            ),
        ["quoted lines"] = text => Utf8(string.Concat(text.Split('\r')[..^1].Select(line => $"\"{line}\"\r"))),
        ["semicolons"] = text => Utf8(text.Replace('|', ';')),
        ["gzip"] = text => Gzip(Utf8(text)),
        ["gzip of UTF-16 in two members"] = text =>
            [.. Gzip(Encoding.Unicode.GetBytes(text[..9])), .. Gzip(Encoding.Unicode.GetBytes(text[9..]))],
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(FormNames))]
    public async Task A_file_as_users_have_it_reads_like_the_original(string form)
    {
        var pair = new DpcSsn(new(1, 2, 3), 0);
        var first = Sv(1) with
        {
            ActivationTime = new(2025, 3, 1, 12, 0, 0, default),
            Routing = Sv(1).Routing with { Class = pair, Lidb = new(new(4, 5, 6), 0), Cnam = new(new(7, 8, 9), 0) },
        };
        Assert.Equal(
            [Put(first), Delete(Sv(2).Key, 0, DownloadReason.DeletePto)],
            await ReadAsync(Full(1), Forms[form](Row(1) + DeleteRow(2, reason: 4)))
        );
        Assert.Equal(
            ["Télé, Inc’s", "Loop Voice"],
            (await ReadAsync("SPID.01-06-2026000000", Forms[form](Providers))).Select(change =>
                ((ServiceProvider)((PutChange)change).Record).Name
            )
        );
    }

    [Theory]
    [InlineData("3125550142", "3.12556E+09", "field 2 (TN): '3.12556E+09' is in scientific notation")]
    [InlineData(
        "|5678|",
        "|42|",
        "field 4 (SPID): '42' is not four letters or digits. A spreadsheet may have dropped its leading zeros"
    )]
    [InlineData(
        "001002003",
        "1002003",
        "field 6 (CLASS DPC): '1002003' is not three 3-digit parts, each at most 255. A spreadsheet"
    )]
    [InlineData("004005006", "004256006", "field 8 (LIDB DPC): '004256006'")]
    [InlineData("20250301", "20250230", "field 5 (activation time): '20250230120000'")]
    [InlineData("7735550000", "", "field 3 (LRN): it is empty")]
    [InlineData("3125550142", "2125550142", "'2125550142' is outside the range in the file's name")]
    [InlineData("77|", "4294967295|", "field 1 (id): '4294967295' is not a signed 32-bit number")]
    [InlineData("|0|0", "|0|5", "field 18 (reason): '5'")]
    [InlineData("|0|0", "|0", "has 17 fields where 18 are expected")]
    [InlineData("|0|0", "|0|0|1|X204", "Name the 2 extra columns in file order with --columns")]
    public async Task An_error_names_the_record_the_field_the_value_and_the_cause(string right, string wrong, string expected)
    {
        var error = await Assert.ThrowsAsync<BddException>(() =>
            ReadAsync(Full(1), Utf8(Row(1) + "\n" + Row(77).Replace(right, wrong, StringComparison.Ordinal)))
        );
        Assert.Contains(expected, error.Message);
        Assert.Equal((2, _folder[Full(1)]), (error.Record, error.Path));
    }

    [Fact]
    public async Task Every_optional_column_is_read_in_the_order_named()
    {
        var columns = BddReadOptions.ParseColumns(
            "activity-time,sms-uri,mms-uri,voice-uri,alt-billing-id,alt-eult,alt-eulv,last-alt-spid,alt-spid,sv-type,wsmsc"
        );
        var change = (PutChange)
            (
                await ReadAsync(
                    Changes(1, 2),
                    Utf8(Row(-5).TrimEnd() + "|20260601000100.25|s|m|v|b|t|e|0002|x001|1|009008007|006"),
                    new() { Columns = columns }
                )
            )[0];
        var sv = (SubscriptionVersion)change.Record;
        Assert.Equal(
            (-5, At(1).AddMilliseconds(250), SvType.Wireless, new DpcSsn(new(9, 8, 7), 6)),
            (sv.Id, change.Time, sv.SvType, sv.Routing.Wsmsc)
        );
        Assert.Equal(
            new()
            {
                SmsUri = "s",
                MmsUri = "m",
                VoiceUri = "v",
                AltBillingId = "b",
                AltEndUserLocationType = "t",
                AltEndUserLocationValue = "e",
                LastAltSpid = Spid.Parse("0002"),
                AltSpid = Spid.Parse("X001"),
            },
            sv.OptionalData
        );
    }

    [Theory]
    [InlineData("3125550-3129999", "41|312-555-0|8725550000|X204|20260601000000|||||||||0", "Block 3125550 #41")]
    [InlineData("3125550-3129999", "41|3125550|8725550000|X204|20260601000000|||||||||001002003|000|0", "Block 3125550 #41")]
    [InlineData("NPANXX", "0101|11|312-555|20050103150000|20050110000000|0", "NpaNxx 312555 #11")]
    [InlineData("NPANXX", "0101|11|312555|20050103150000|20050110000000|2|20060101000000", "NpaNxx 312555 #11")]
    [InlineData("NPANXXX", "5678|21|3125551|20250110150000|20250201000000|20250110150000|0", "NpaNxxX 3125551 #21")]
    [InlineData("LRN", "|31|3125550000||1", "Lrn 3125550000 #31")]
    [InlineData("SPID", "AB12|No type", "Provider AB12")]
    public async Task Each_kind_is_read_in_its_long_and_short_form(string objects, string row, string key) =>
        Assert.Equal(key, Assert.Single(await ReadAsync(Changes(1, 2, objects), Utf8(row))).Key.ToString());

    [Theory]
    [InlineData(70_000)]
    [InlineData(5_000_000)]
    public async Task A_record_over_64_KiB_is_refused(int length) =>
        Assert.Contains(
            "record 2 is longer than 64 KiB",
            (await Assert.ThrowsAsync<BddException>(() => ReadAsync(Full(1), Utf8(Row(1) + new string('7', length))))).Message
        );

    [Fact]
    public async Task A_gzip_file_cut_at_any_byte_is_refused()
    {
        byte[] whole = Gzip(Utf8(Rows(20)));
        for (int length = 2; length < whole.Length; length++)
        {
            await Assert.ThrowsAsync<BddException>(() => ReadAsync(Full(1), whole[..length]));
        }
    }

    [Fact]
    public async Task A_mutated_file_gives_a_clear_error_or_loads_what_its_text_says()
    {
        var random = new Random(4);
        byte[] interesting = [.. "|\"\r\n 0-9;E+.\0"u8, 0xFF, 0xC3];
        int loaded = 0;
        for (int round = 0; round < 1500; round++)
        {
            List<byte> bytes = [.. Forms.Values.ElementAt(round % 3 == 0 ? random.Next(Forms.Count) : 0)(Rows(3, step: 1111))];
            bool plain = round % 3 != 0;
            for (int edits = random.Next(1, 3); edits > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                bytes.RemoveRange(at, Math.Min(random.Next(2), bytes.Count - at));
                bytes.InsertRange(
                    at,
                    random.Next(4) switch
                    {
                        0 => [],
                        1 => [(byte)random.Next(256)],
                        2 => [(byte)('0' + random.Next(10))],
                        _ => [interesting[random.Next(interesting.Length)]],
                    }
                );
            }

            await using var store = RoutingStore.CreateInMemory();
            if (
                await Record.ExceptionAsync(() => store.LoadAsync(Region.Midwest, [_folder.Write(Full(1), [.. bytes])])) is
                { } error
            )
            {
                Assert.DoesNotContain(Assert.IsType<BddException>(error).Message, char.IsControl);
                continue;
            }

            loaded++;
            var said = Encoding
                .Latin1.GetString([.. bytes])
                .Split('\r', '\n')
                .Select(line => line.Split('|').Select(field => string.Concat(field.Where(char.IsAsciiDigit))).ToArray());
            Assert.All((await store.AllAsync()).Cast<SubscriptionVersion>().Where(_ => plain), sv =>
                Assert.Contains(said, row => row is [_, var tn, var lrn, ..] && (tn, lrn) == ($"{sv.Tn}", $"{sv.Routing.Lrn}"))
            );
        }

        Assert.InRange(loaded, 50, 1000);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Gzip(byte[] bytes)
    {
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionLevel.Optimal))
        {
            zip.Write(bytes);
        }

        return zipped.ToArray();
    }

    private async Task<List<Change>> ReadAsync(string name, byte[] bytes, BddReadOptions? options = null) =>
        await BddReader.ReadAsync(_folder.Write(name, bytes), options).ToListAsync();
}
