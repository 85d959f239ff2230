using Lsms.Client.Messages;
using Lsms.Store;
using Microsoft.Extensions.Logging;

namespace Lsms.Client;

/// <summary>What the parts of one client share: its options, store, log and status.</summary>
internal sealed class ClientContext
{
    private readonly Action<FirstPortNotification> _notify;
    private int _lastInvokeId;

    public ClientContext(
        IRoutingStore store,
        LsmsClientOptions options,
        Action<ClientStatus> statusChanged,
        Action<FirstPortNotification> notify
    )
    {
        options.Validate();
        (Store, Options, _notify) = (store, options, notify);
        Spid = Spid.Parse(options.Spid);
        Logger = options.LoggerFactory.CreateLogger<LsmsClient>();
        FilteredCodes = [.. options.FilteredCodes];
        DataTypes = [.. Lsms.Store.DataTypes.All.Where(type => type != DataType.Blocks || options.UsesBlocks)];
        Status = new(options.TimeProvider, (before, status) =>
        {
            if (before.State != status.State)
            {
                Logger.StateChanged(options.Region, status.State);
            }

            Raise(() => statusChanged(status));
        });

        // On XML a reply may outlive the process that asked, so a restart must not use the same ids again.
        _lastInvokeId = (int)(options.TimeProvider.GetUtcNow().ToUnixTimeMilliseconds() % 1_000_000_000);
    }

    public IRoutingStore Store { get; }

    public LsmsClientOptions Options { get; }

    public Spid Spid { get; }

    public ILogger Logger { get; }

    public StatusTracker Status { get; }

    public HashSet<NpaNxx> FilteredCodes { get; }

    /// <summary>The data types that this LSMS recovers, in order.</summary>
    public DataType[] DataTypes { get; }

    /// <summary>Is canceled once a load has set a cursor back since <see cref="WatchCursorsAsync"/>.</summary>
    public CancellationToken CursorsSetBack { get; private set; }

    public async Task WatchCursorsAsync() => CursorsSetBack = (await ReadCursorsAsync() as WatchedCursors)?.SetBack ?? default;

    public int NextInvokeId() => _lastInvokeId = (_lastInvokeId % int.MaxValue) + 1;

    public async Task<IReadOnlyDictionary<DataType, RecoveryCursor>> ReadCursorsAsync() =>
        await Store.GetCursorsAsync(Options.Region);

    public Task SetCursorAsync(DataType type, RecoveryCursor cursor) => SetCursorsAsync(new() { [type] = cursor });

    public async Task SetCursorsAsync(Dictionary<DataType, RecoveryCursor> cursors) =>
        await Store.ApplyAsync(new(Options.Region, []) { Cursors = cursors, CursorsSetBack = CursorsSetBack });

    public void Notify(FirstPortNotification notification)
    {
        Logger.FirstPort(Options.Region, notification.NpaNxx);
        Raise(() => _notify(notification));
    }

    /// <summary>Names a record for the log, without its phone number unless that was asked for.</summary>
    public string Describe(RecordKey key) =>
        key.Kind != RecordKind.SubscriptionVersion || Options.LogPhoneNumbers ? key.ToString()
        : key.Id is { } id ? RecordKey.ForId(key.Kind, id).ToString()
        : key.Kind.ToString();

    private void Raise(Action handlers)
    {
        try
        {
            handlers();
        }
        catch (Exception e)
        {
            Logger.HandlerFailed(Options.Region, e);
        }
    }
}
