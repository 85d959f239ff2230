namespace Lsms.Tests.Wires;

/// <summary>XML for the LSMS, written apart from the codec.</summary>
internal static class XmlText
{
    public static string Batch(DateTimeOffset departure, string key, params IEnumerable<string> messages) =>
        $"""
            <LSMSMessages xmlns="urn:lnp:npac:1.0">
              <MessageHeader>
                <schema_version>1.0</schema_version>
                <sp_id>1234</sp_id>
                <sp_key>{key}</sp_key>
                <npac_region>midwest_region</npac_region>
                <departure_timestamp>{departure.UtcDateTime:s}Z</departure_timestamp>
              </MessageHeader>
              <MessageContent><npac_to_lsms>{string.Concat(messages)}</npac_to_lsms></MessageContent>
            </LSMSMessages>
            """;

    public static string Create(int id, DateTimeOffset time, string tn = Tn, string lrn = LrnA) =>
        $"""
            <Message>
              <invoke_id>{id}</invoke_id>
              <origination_timestamp>{time.UtcDateTime:s}Z</origination_timestamp>
              <SvCreateDownload>
                <sv>
                  <sv_id>{id}</sv_id>
                  <sv_tn>{tn}</sv_tn>
                  <svb_new_sp>5678</svb_new_sp>
                  <svb_activation_timestamp>{time.UtcDateTime:s}Z</svb_activation_timestamp>
                  <sv_lnp_type>lspp</sv_lnp_type>
                  <svb_lrn>{lrn}</svb_lrn>
                </sv>
              </SvCreateDownload>
            </Message>
            """;
}
