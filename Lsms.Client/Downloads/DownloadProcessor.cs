using Lsms.Client.Associations;
using Lsms.Client.Messages;
using Lsms.Store;

namespace Lsms.Client.Downloads;

/// <summary>Answers the NPAC's requests in order. Downloads that wait together commit together, and are answered after.</summary>
internal sealed class DownloadProcessor(Association association, ClientContext context, NpacInterface npacInterface)
{
    private const int MaxChangesPerCommit = 10_000;
    private const int RecordsPerAuditReply = 1000;
    private const int MaxSetAside = 100_000;

    private readonly Queue<Message> _setAside = [];
    private readonly ChangeWriter _writer = new(association, context);
    private CancellationTokenSource? _waiting;

    /// <summary>Until recovery is over, a live download says nothing of what came before it.</summary>
    public bool MovesCursors { get; set; }

    public void Stop() => _waiting?.Cancel();

    /// <summary>Throws if the store fails. The downloads then stay unanswered, and recovery brings them later.</summary>
    public async Task RunAsync()
    {
        using var waiting = _waiting = CancellationTokenSource.CreateLinkedTokenSource(association.Closed);
        try
        {
            while (true)
            {
                waiting.Token.ThrowIfCancellationRequested();
                await AnswerAsync(_setAside.TryDequeue(out var next) ? next : await association.Inbox.ReadAsync(waiting.Token));
            }
        }
        catch (OperationCanceledException) when (waiting.IsCancellationRequested)
        {
            // Stopped between two messages.
        }
        finally
        {
            _waiting = null;
        }
    }

    private Task AnswerAsync(Message message)
    {
        switch (message)
        {
            case Download download:
                return ApplyAsync(download);
            case AuditQuery audit:
                return AnswerAuditAsync(audit);
            case FirstPortNotification notification:
                context.Notify(notification);
                return association.ReplyAsync(message, new Reply());
            default:
                return association.ReplyAsync(
                    message,
                    new Reply { Error = new(NpacErrorCode.NotSupported, "An LSMS does not take this request.") }
                );
        }
    }

    private async Task ApplyAsync(Download first)
    {
        List<Download> downloads = [first];
        List<Change> changes = [.. first.Changes];
        while (
            (_setAside.TryPeek(out var next) || association.Inbox.TryPeek(out next))
            && next is Download more
            && changes.Count + more.Changes.Count <= MaxChangesPerCommit
        )
        {
            _ = _setAside.TryDequeue(out _) || association.Inbox.TryRead(out _);
            downloads.Add(more);
            changes.AddRange(more.Changes);
        }

        var unresolved = await _writer.ApplyAsync(new(context.Options.Region, changes) { DownloadedThrough = Through(changes) });
        var failed = unresolved.Count == 0 ? [] : await FetchAsync(unresolved);
        context.Status.NoteDownloaded(changes.Count - failed.Count);
        foreach (var download in downloads)
        {
            await association.ReplyAsync(
                download,
                new Reply
                {
                    Error =
                        failed.Count > 0 && download.Changes.Any(failed.Contains)
                            ? new(NpacErrorCode.NotFound, "The LSMS does not have the record, and could not fetch it.")
                            : null,
                }
            );
        }
    }

    /// <summary>The replies to a fetch come behind the NPAC's own requests, so the inbox must not stay full meanwhile.</summary>
    private async Task<HashSet<Change>> FetchAsync(List<Change> unresolved)
    {
        using var fetched = new CancellationTokenSource();
        var reading = SetAsideAsync(fetched.Token);
        try
        {
            return await _writer.FetchAsync(unresolved);
        }
        finally
        {
            fetched.Cancel();
            await reading;
        }
    }

    private async Task SetAsideAsync(CancellationToken fetched)
    {
        try
        {
            while (true)
            {
                var message = await association.Inbox.ReadAsync(fetched);
                if (_setAside.Count < MaxSetAside)
                {
                    _setAside.Enqueue(message);
                }
                else
                {
                    await association.ReplyAsync(
                        message,
                        new Reply { Error = new(NpacErrorCode.ProcessingFailure, "The LSMS has too many requests waiting.") }
                    );
                }
            }
        }
        catch (OperationCanceledException) when (fetched.IsCancellationRequested)
        {
            // The inbox slows the sender again.
        }
    }

    private Dictionary<DataType, DateTimeOffset> Through(List<Change> changes)
    {
        if (!MovesCursors || changes.Count == 0)
        {
            return [];
        }

        // CMIP is ordered across data types. On XML, staff may have turned off the downloads of one type alone.
        return npacInterface == NpacInterface.Cmip
            ? DataTypes.All.ToDictionary(type => type, _ => SafeTime(changes))
            : changes
                .GroupBy(change => DataTypes.Of(change.Key.Kind))
                .ToDictionary(group => group.Key, group => SafeTime([.. group]));

        // A modify may turn out to need its record fetched, so the cursor must not pass it in this commit.
        static DateTimeOffset SafeTime(List<Change> changes) =>
            changes.OfType<ModifyChange>().MinBy(change => change.Time)?.Time ?? changes.Max(change => change.Time);
    }

    private async Task AnswerAuditAsync(AuditQuery audit)
    {
        var records = new List<NpacRecord>();
        await foreach (var record in context.Store.ReadAsync(context.Options.Region, audit.Range, association.Closed))
        {
            if (records.Count == RecordsPerAuditReply)
            {
                await association.ReplyAsync(audit, new AuditReply(records) { IsLinked = true });
                records = [];
            }

            records.Add(record);
        }

        await association.ReplyAsync(audit, new AuditReply(records));
    }
}
