namespace Lsms.Tests.Store;

public class ValueTypeTests
{
    [Theory]
    [InlineData("3125550142")]
    [InlineData("13125550142")]
    [InlineData("+1 312 555 0142")]
    [InlineData("(312) 555-0142")]
    [InlineData(" 312.555.0142 ")]
    public void A_phone_number_is_read_as_people_type_it(string text) => Assert.Equal(3125550142, PhoneNumber.Parse(text).Value);

    [Theory]
    [InlineData("")]
    [InlineData("555-0142")]
    [InlineData("1125550142")]
    [InlineData("3121550142")]
    [InlineData("23125550142")]
    [InlineData("+3125550142")]
    [InlineData("312555014x")]
    [InlineData("３１２５５５０１４２")]
    [InlineData("3125550142000000000000")]
    public void Other_text_is_no_phone_number(string text) =>
        Assert.Contains($"'{text}'", Assert.Throws<FormatException>(() => PhoneNumber.Parse(text)).Message);

    [Theory]
    [InlineData("0042", "0042")]
    [InlineData("x204", "X204")]
    [InlineData("zzzz", "ZZZZ")]
    public void A_spid_keeps_its_zeros(string text, string expected) => Assert.Equal(expected, Spid.Parse(text).ToString());

    [Fact]
    public void Values_outside_their_rules_are_refused()
    {
        Assert.False(Spid.TryParse("42", out _));
        Assert.False(Spid.TryParse("12-4", out _));
        Assert.False(PointCode.TryParse("001256003", out _));
        Assert.False(Lrn.TryParse("0000000001", out _));
        Assert.Throws<ArgumentOutOfRangeException>(() => new NpaNxx(312_155));
        Assert.Throws<ArgumentException>(() => Sv(1) with { BillingId = "a\rb" });
        Assert.Throws<ArgumentException>(() => Sv(1) with { BillingId = new string('x', 256) });
        Assert.Throws<ArgumentException>(() => new RecordKey(RecordKind.Block, null, null));
        Assert.Throws<FormatException>(() => RecordPatch.Empty.With(RecordField.Lrn, null));
        Assert.Throws<ArgumentException>(() => Modify(Block(1).Key, RecordField.BillingId, "1", 0));
    }

    [Fact]
    public void A_patch_between_two_records_turns_one_into_the_other()
    {
        var before = Sv(1) with { BillingId = "1", Routing = Sv(1).Routing with { Cnam = new(new(1, 2, 3), 4) } };
        var after = Sv(1, lrn: LrnB) with
        {
            SvType = SvType.Voip,
            OptionalData = new() { SmsUri = "sms:x" },
            DownloadReason = DownloadReason.Modified,
        };
        var patch = RecordPatch.Between(before, after);
        Assert.Equal("Lrn=8725550000, CnamDpc=, CnamSsn=, SvType=2, BillingId=, SmsUri=sms:x", patch.ToString());
        Assert.Equal(after, patch.ApplyTo(before));
    }
}
