using Lsms.Hosting.Lookups;
using Microsoft.Extensions.Options;

namespace Lsms.Hosting;

/// <summary>Checks all options before anything starts, and names each that is wrong.</summary>
internal sealed class OptionsValidator : IValidateOptions<LsmsOptions>
{
    public ValidateOptionsResult Validate(string? name, LsmsOptions options)
    {
        var (faults, lookups) = (new List<string>(), options.Lookups);
        Check(nameof(options.Store), () => options.Store.Length > 0 ? null : "A folder is needed.");
        Check("Limits", () =>
            options is { MaxFeedEntries: > 0, MaxHistoryEntries: > 0, HistoryRetention.Ticks: > 0 }
                ? null
                : "The history and feed limits must be above zero."
        );
        foreach (var (index, region) in options.Regions.Index())
        {
            Check($"Regions:{index}", () =>
            {
                var client = region.ToClientOptions();
                client.Validate();
                return options
                        .Regions.Take(index)
                        .Any(other => other.Region.Equals(region.Region, StringComparison.OrdinalIgnoreCase))
                        ? "The region is listed twice."
                    : new object?[] { region.Xml, region.Cmip, region.Transport }
                        .OfType<object>()
                        .Count() != 1
                        ? "It needs one of Xml, Cmip and Transport."
                    : region.Xml?.Fault() ?? region.Cmip?.Fault();
            });
        }

        Check("Lookups:Http", () => lookups.Http is null ? null : Addresses.Fault(lookups.Http));
        Check("Lookups:Enum", () => lookups.Enum is null ? null : Addresses.Fault(lookups.Enum));
        Check("Lookups:Sip", () => lookups.Sip is null ? null : Addresses.Fault(lookups.Sip));
        Check("Lookups:Allow", () => lookups.Allow.Select(AllowList.Fault).FirstOrDefault(fault => fault is not null));
        Check("Lookups:ApiKey", () => lookups.ApiKey is "" ? "An empty key would protect nothing. Leave it out for none." : null);
        Check("Lookups:EnumSuffix", () =>
            lookups.EnumSuffix.Length <= 200 && lookups.EnumSuffix.TrimEnd('.').Split('.').All(IsLabel)
                ? null
                : "It must be a domain name."
        );
        Check("Lookups:EnumTtlSeconds", () => lookups.EnumTtlSeconds >= 0 ? null : "It must not be negative.");
        Check("Lookups:NumberForm", () => Choice(lookups.NumberForm));
        Check("Lookups:NotPortedForm", () => Choice(lookups.NotPortedForm));
        return faults.Count == 0 ? ValidateOptionsResult.Success : ValidateOptionsResult.Fail(faults);

        static string? Choice<T>(T value)
            where T : struct, Enum => Enum.IsDefined(value) ? null : $"Use one of {string.Join(", ", Enum.GetNames<T>())}.";

        static bool IsLabel(string label) =>
            label.Length is > 0 and < 64 && label.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_');

        void Check(string setting, Func<string?> fault)
        {
            try
            {
                faults.AddRange(fault() is { } text ? [$"{setting}: {text}"] : []);
            }
            catch (Exception e) when (e is FormatException or ArgumentException)
            {
                faults.Add($"{setting}: {e.Message}");
            }
        }
    }
}
