namespace Lsms.Npac;

/// <summary>A transport that traces the messages of another, and breaks it on request. All members are thread-safe.</summary>
public sealed class TestLink(INpacTransport transport, TimeProvider clock) : INpacTransport
{
    private readonly List<LinkConnection> _open = [];
    private readonly List<LinkFault> _faults = [];
    private readonly List<Trigger> _triggers = [];
    private bool _isDown;
    private bool _isSilent;

    /// <inheritdoc/>
    public NpacInterface NpacInterface => transport.NpacInterface;

    /// <inheritdoc/>
    public bool HasBackup => transport.HasBackup;

    /// <summary>Every message, with what became of it.</summary>
    public MessageTrace Trace { get; } = new();

    /// <summary>Whether the link is dropped.</summary>
    public bool IsDown => _isDown;

    /// <summary>Whether the link loses every message.</summary>
    public bool IsSilent => _isSilent;

    internal Lock Lock { get; } = new();

    internal TimeProvider Clock => clock;

    internal Func<Task>? WaitForClient { get; init; }

    /// <summary>Ends the open channels, and refuses new ones until the link is restored.</summary>
    public void Drop()
    {
        lock (Lock)
        {
            _isDown = true;
            _open.ToList().ForEach(connection => connection.Cut());
        }
    }

    /// <summary>Loses every message, both ways, without ending the channel, until the link is restored.</summary>
    public void GoSilent() => _isSilent = true;

    /// <summary>Delivers so many more messages, and then drops the link.</summary>
    public void CutAfter(int messages)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(messages);
        After(_ => --messages == 0, Drop);
    }

    /// <summary>Runs an action once, right after the first message that matches is on its way.</summary>
    public void After(Func<TracedMessage, bool> matches, Action action)
    {
        lock (Lock)
        {
            _triggers.Add(new(matches, action));
        }
    }

    /// <summary>Adds a fault. A message meets the first one that matches it.</summary>
    public void Inject(LinkFault fault)
    {
        lock (Lock)
        {
            _faults.AddRange(fault.Times > 0 ? [fault] : []);
        }
    }

    /// <summary>Takes away the faults that were injected and the actions that have not run.</summary>
    public void Heal()
    {
        lock (Lock)
        {
            _faults.Clear();
            _triggers.Clear();
        }
    }

    /// <summary>Ends a drop or a silence. The client binds again by itself when its wait is over.</summary>
    public void Restore() => _isDown = _isSilent = false;

    /// <summary>Ends a drop or a silence. In a <see cref="TestRegion"/>, it then moves the clock until the client has recovered.</summary>
    public Task RestoreAsync()
    {
        Restore();
        return WaitForClient?.Invoke() ?? Task.CompletedTask;
    }

    /// <inheritdoc/>
    public async ValueTask<IMessageChannel> ConnectAsync(NpacHost host, CancellationToken cancellationToken)
    {
        var connection = new LinkConnection(
            this,
            _isDown ? throw new IOException("The link is down.") : await transport.ConnectAsync(host, cancellationToken)
        );
        lock (Lock)
        {
            _open.Add(connection);
            if (_isDown)
            {
                connection.Cut();
            }
        }

        return connection;
    }

    internal void Closed(LinkConnection connection) => _open.Remove(connection);

    internal LinkFault? FaultFor(TracedMessage message)
    {
        int at = _isSilent ? -1 : _faults.FindIndex(fault => fault.Matches(message));
        if (at < 0)
        {
            return _isSilent ? LinkFault.Drop(_ => true) : null;
        }

        var fault = _faults[at];
        _faults[at] = fault with { Times = fault.Times - 1 };
        _faults.RemoveAll(other => other.Times == 0);
        return fault;
    }

    internal void RunTriggers(TracedMessage message)
    {
        foreach (var trigger in _triggers.FindAll(trigger => trigger.Matches(message)))
        {
            _triggers.Remove(trigger);
            trigger.Action();
        }
    }

    private sealed record Trigger(Func<TracedMessage, bool> Matches, Action Action);
}
