using Lsms.Cli.Serving;
using Lsms.Client;
using Lsms.Client.Cmip;
using Lsms.Hosting;
using Lsms.Hosting.Xml;
using Lsms.Npac;
using Microsoft.Extensions.Logging;

namespace Lsms.Cli.NpacServer;

/// <summary>An NPAC core and the endpoints through which its LSMSs reach it.</summary>
internal sealed partial class ServedRegion : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly List<(XmlNpacLink Link, Uri Url)> _links = [];
    private readonly Dictionary<string, string> _publicKeys = [];
    private readonly NpacSettings.RegionSettings _settings;
    private readonly ILogger _logger;
    private readonly XmlEndpoint? _xml;
    private CmipListener? _cmip;
    private Task _keepingOpen = Task.CompletedTask;

    public ServedRegion(NpacSettings.RegionSettings settings, ConfigFile config, ILogger logger)
    {
        (_settings, _logger) = (settings, logger);

        // The data does not outlive the process, but an LSMS's copy does, so a new start must not hand out the same ids.
        int firstId = 1 + (int)(TimeProvider.System.GetUtcNow().ToUnixTimeSeconds() % 200_000 * 10_000);
        Core = new(new() { Region = Parse<Region>(settings.Region, "region", NameOf), FirstId = firstId });
        settings.Lsms.ForEach(lsms => Add(lsms, config));
        if (settings.Xml is { } xml)
        {
            config.ResolvePaths(xml);
            _xml = xml.Fault() is { } fault
                ? throw new FormatException(fault)
                : new(xml, Core.Region, isNpac: true, _links.Select(pair => pair.Link.Peer), TimeProvider.System, logger);
            _links.ForEach(pair => pair.Link.Connect = () => _xml.Open(pair.Link.Peer, pair.Url));
        }

        settings.Cmip?.PrivateKeys = FolderOf(config, settings.Cmip.PrivateKeys);
    }

    public NpacCore Core { get; }

    public async Task StartAsync(Terminal terminal)
    {
        if (_xml is not null)
        {
            terminal.Say($"{NameOf(Core.Region)} XML {await _xml.ListenAsync()}");
            _keepingOpen = Task.WhenAll(_links.Select(pair => pair.Link.KeepOpenAsync(TimeProvider.System, _stopping.Token)));
        }

        if (_settings.Cmip is { } cmip)
        {
            var identity = new CmipIdentity(
                Core.Region,
                null,
                cmip.PrivateKeys,
                _publicKeys.GetValueOrDefault,
                TimeProvider.System
            );
            _cmip = new(
                Addresses.Parse(cmip.Listen),
                identity,
                channel => Core.ServeAsync(channel),
                reason => LogRefused(Core.Region, reason)
            );
            terminal.Say($"{NameOf(Core.Region)} CMIP {_cmip.Address}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _keepingOpen;
        await (_xml?.DisposeAsync() ?? default);
        await (_cmip?.DisposeAsync() ?? default);
        _stopping.Dispose();
    }

    private static string FolderOf(ConfigFile config, string path) =>
        Directory.Exists(config.Resolve(path))
            ? config.Resolve(path)
            : throw new FormatException($"The key folder '{path}' does not exist.");

    private void Add(NpacSettings.LsmsSettings lsms, ConfigFile config)
    {
        var account = Core.AddLsms(
            lsms.Spid,
            lsms.Profile with
            {
                NpacInterface = lsms.Url is null ? NpacInterface.Cmip : NpacInterface.Xml,
            }
        );
        Core.Network.AddProvider(lsms.Spid, $"Provider {lsms.Spid}");
        switch (lsms)
        {
            case { Url: { } url, Key: [_, ..] key, PublicKeys: null } when _settings.Xml is not null:
                _links.Add(
                    (
                        new(account.Spid, key, Core.Region, channel => Core.ServeAsync(channel)),
                        TlsOptions.UrlFault(url) is { } fault ? throw new FormatException(fault) : new(url)
                    )
                );
                break;
            case { Url: null, PublicKeys: { } folder } when _settings.Cmip is not null:
                _publicKeys[$"{account.Spid}"] = FolderOf(config, folder);
                break;
            default:
                throw new FormatException(
                    $"LSMS {lsms.Spid} needs a Url and a Key in a region with Xml, or PublicKeys in a region with Cmip."
                );
        }
    }

    [LoggerMessage(400, LogLevel.Warning, "{Region}: ended a CMIP association. {Reason}")]
    private partial void LogRefused(Region region, string reason);
}
