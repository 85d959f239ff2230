using Lsms.Client.Associations;
using Lsms.Client.Downloads;
using Lsms.Client.Messages;
using Lsms.Store;

namespace Lsms.Client.Recovery;

/// <summary>Sends recovery requests, and stores their linked replies as they stream in.</summary>
internal sealed class RecoveryDownload(Association association, ClientContext context)
{
    private readonly ChangeWriter _writer = new(association, context);

    /// <summary>The records and notifications received.</summary>
    public long Count { get; private set; }

    public DateTimeOffset? EarliestTime { get; private set; }

    /// <summary>Returns the closing reply, with the action id and the more-data mark of any before it, once all is durable.</summary>
    public async Task<RecoveryReply> RunAsync(Message request)
    {
        var result = new RecoveryReply();
        var unresolved = new List<Change>();
        await foreach (var come in association.StreamAsync(request))
        {
            RecoveryReply[] replies = [.. come.Select(Association.Expect<RecoveryReply>)];
            Change[] changes = [.. replies.SelectMany(reply => reply.Changes)];
            if (changes.Length > 0)
            {
                // Nothing is fetched yet: its reply would wait behind the linked replies.
                var outcomes = await context.Store.ApplyAsync(new(context.Options.Region, changes));
                unresolved.AddRange(changes.Where((_, i) => outcomes[i] == ChangeOutcome.NeedsRecord));
                context.Status.NoteRecovered(outcomes.Count(outcome => outcome != ChangeOutcome.NeedsRecord));
            }

            foreach (var reply in replies)
            {
                Note(reply);
                result = reply with
                {
                    ActionId = reply.ActionId ?? result.ActionId,
                    MoreData = reply.MoreData || result.MoreData,
                };
            }
        }

        await _writer.WriteRecoveredAsync(unresolved);
        return result;
    }

    private void Note(RecoveryReply reply)
    {
        Count += reply.Changes.Count + reply.Notifications.Count;
        EarliestTime = reply
            .Changes.Select(c => (DateTimeOffset?)c.Time)
            .Concat(reply.Notifications.Select(n => (DateTimeOffset?)n.SentAt))
            .Append(EarliestTime)
            .Min();
        foreach (var notification in reply.Notifications)
        {
            context.Notify(notification);
        }
    }
}
