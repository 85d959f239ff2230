using System.Text;
using Lsms.Client.Xml;
using static Lsms.Tests.Wires.XmlRig;

namespace Lsms.Tests.Wires;

public sealed class XmlEndpointTests
{
    private const string Ported = $"ported {LrnA} 5678";

    private static readonly string Valid = Batch(XmlText.Create(900, Now));

    [Theory]
    [InlineData("", "")]
    [InlineData(">1.0<", ">1.7<")]
    [InlineData("<sv_tn>", "<later_addition><sv_tn>1</sv_tn></later_addition><sv_tn>")]
    public async Task A_download_is_acknowledged_and_then_answered(string from, string to)
    {
        await using var rig = await StartAsync();
        Assert.Equal("success", await rig.PostAsync(from.Length == 0 ? Valid : Valid.Replace(from, to)));
        Assert.Equal("DownloadReply success", await rig.ReplyAsync(900));
        Assert.Equal(Ported, rig.Store.RouteOf());
    }

    [Theory]
    [InlineData(XmlEnds.Key, "another-secret", "access_denied", "key does not match")]
    [InlineData("<sp_id>1234", "<sp_id>9999", "access_denied", "SPID 9999")]
    [InlineData("midwest_region", "canada_region", "access_denied", "another region")]
    [InlineData("npac_to_lsms", "lsms_to_npac", "access_denied", "the other way")]
    [InlineData(
        "<departure_timestamp>2026-06-01T01:00",
        "<departure_timestamp>2026-06-01T00:54",
        "access_denied",
        "departure time"
    )]
    [InlineData(">1.0<", ">2.0<", "failed", "major schema version")]
    [InlineData("<LSMSMessages", "<!DOCTYPE LSMSMessages [<!ENTITY e \"x\">]><LSMSMessages", "failed", "DTD")]
    [InlineData("</LSMSMessages>", "", "failed", "not well-formed")]
    [InlineData("</sp_key>", "</other>", "failed", "not well-formed")]
    public async Task A_batch_with_a_wrong_header_or_form_is_refused_and_logged_without_the_key(
        string from,
        string to,
        string code,
        string reason
    )
    {
        await using var rig = await StartAsync();
        Assert.Equal(code, await rig.PostAsync(Valid.Replace(from, to)));
        Assert.Contains(reason, rig.Log);
        Assert.DoesNotContain("secret", rig.Log);
        await AssertNothingAppliedAsync(rig);
    }

    [Fact]
    public async Task A_batch_past_a_limit_is_refused_whole()
    {
        await using var rig = await StartAsync();
        string deep = string.Concat(Enumerable.Repeat("<a>", 20).Concat(Enumerable.Repeat("</a>", 20)));
        Assert.Equal("results_too_large", await rig.PostAsync(Valid + new string(' ', XmlBatch.MaxBytes)));
        Assert.Equal("failed", await rig.PostAsync(Valid.Replace("<sv_tn>", deep + "<sv_tn>")));
        Assert.Equal("failed", await rig.PostAsync(Batch(Enumerable.Range(900, 101).Select(id => XmlText.Create(id, Now)))));
        await AssertNothingAppliedAsync(rig);
    }

    [Fact]
    public async Task Only_a_current_certificate_of_this_region_s_npac_may_post()
    {
        await using var rig = await StartAsync();
        using var strangers = new TestKeys();
        rig.Keys.Maker.WriteCertificate("expired", "NPAC", "0000", Region.Midwest, Start);
        rig.Keys.Maker.WriteCertificate("canada", "NPAC", "0000", Region.Canada, Start.AddYears(1));
        await Assert.ThrowsAsync<HttpRequestException>(() => rig.PostAsync(Valid, "npac", strangers));
        foreach (string? certificate in new[] { null, "expired", "canada", "lsms" })
        {
            await Assert.ThrowsAsync<HttpRequestException>(() => rig.PostAsync(Valid, certificate));
        }

        Assert.All(["configured authority", "expired", "another region or type"], reason => Assert.Contains(reason, rig.Log));
        await AssertNothingAppliedAsync(rig);
    }

    [Fact]
    public async Task A_certificate_can_be_replaced_while_running()
    {
        await using var rig = await StartAsync();
        rig.Keys.Maker.WriteCertificate("lsms", "LSMS", "1234", Region.Midwest, Start.AddYears(2));
        Assert.Equal("success", await rig.PostAsync(Valid));
    }

    [Fact]
    public async Task One_bad_message_gets_its_own_error_and_the_others_apply()
    {
        await using var rig = await StartAsync();
        string batch = Batch(
            XmlText.Create(900, Now),
            XmlText.Create(901, Now, "3125550143", "12"),
            XmlText.Create(902, Now, "3125550144")
        );
        Assert.Equal("success", await rig.PostAsync(batch));
        Assert.Equal(
            ["DownloadReply success", "ProcessingError processing_error", "DownloadReply success"],
            [await rig.ReplyAsync(900), await rig.ReplyAsync(901), await rig.ReplyAsync(902)]
        );
        Assert.Equal((Ported, 2), (rig.Store.RouteOf("3125550144"), rig.Store.CountOf()));
    }

    [Theory]
    [InlineData("(sv_tn='3125550142'' OR ''1''=''1')")]
    [InlineData("(sv_tn='3125550142' OR sv_tn>='2002000000')")]
    [InlineData("(sv_tn='3125550142'; DROP)")]
    public async Task A_value_in_a_query_cannot_widen_it(string expression)
    {
        await using var rig = await StartAsync();
        string query = $"<QueryLsmsSvRequest><query_expression>{expression}</query_expression></QueryLsmsSvRequest>";
        await rig.PostAsync(
            Batch(
                $"<Message><invoke_id>900</invoke_id><origination_timestamp>2026-06-01T01:00:00Z</origination_timestamp>{query}</Message>"
            )
        );
        Assert.Equal("ProcessingError processing_error", await rig.ReplyAsync(900));
    }

    [Fact]
    public async Task A_mutated_message_is_answered_and_stores_nothing_that_it_does_not_say()
    {
        await using var rig = await StartAsync();
        using var http = rig.Connect();
        var (random, sent, codes) = (new Random(7), new StringBuilder(), new HashSet<string>());
        for (int run = 0; run < 1000; run++)
        {
            byte[] body = Mutation.Of(
                Encoding.UTF8.GetBytes(Batch(XmlText.Create(10_000 + run, Now, $"{3125550000 + run}"))),
                random
            );
            string code = await rig.PostAsync(http, body);
            codes.Add(code);
            sent.Append(code == "success" ? Encoding.UTF8.GetString(body) : "");
        }

        await rig.PostAsync(Batch(XmlText.Create(-5, Now, "4645550000")));
        Assert.Equal("DownloadReply success", await rig.ReplyAsync(-5));
        string[] said = [.. sent.ToString().Split("<sv>").Select(record => string.Concat(record.Where(char.IsAsciiDigit)))];
        var stored = (await rig.Store.AllAsync()).OfType<SubscriptionVersion>().Where(sv => sv.Id != -5).ToList();
        Assert.All(stored, sv =>
            Assert.Contains(said, digits => digits.Contains($"{sv.Tn}") && digits.Contains($"{sv.Routing.Lrn}"))
        );
        Assert.InRange(stored.Count, 10, 900);
        Assert.Superset(new HashSet<string> { "success", "failed", "access_denied" }, codes);
    }

    /// <summary>Messages apply in order, so once a later one is answered, an earlier one would be in the store.</summary>
    private static async Task AssertNothingAppliedAsync(XmlRig rig)
    {
        Assert.Equal("success", await rig.PostAsync(Batch(XmlText.Create(2000, Now, "3125559999"))));
        await rig.ReplyAsync(2000);
        Assert.Equal(1, rig.Store.CountOf());
    }
}
