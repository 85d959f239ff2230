namespace Lsms.Hosting;

/// <summary>The names to give OpenTelemetry. No metric or activity holds a phone number.</summary>
public static class LsmsTelemetry
{
    /// <summary>The name of the one meter.</summary>
    public const string MeterName = "Lsms";

    /// <summary>The name of the one activity source.</summary>
    public const string ActivitySourceName = "Lsms";
}
