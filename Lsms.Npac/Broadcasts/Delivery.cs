using Lsms.Npac.Accounts;
using Lsms.Npac.State;

namespace Lsms.Npac.Broadcasts;

/// <summary>One message for one LSMS, until it is answered or given up.</summary>
internal sealed class Delivery(Message message, Entry[] entries, DateTimeOffset time, Broadcast? broadcast)
{
    public Message Message { get; set; } = message;

    public Entry[] Entries => entries;

    /// <summary>The records that the LSMS has neither confirmed nor recovered.</summary>
    public HashSet<Entry> Unconfirmed { get; } = [.. entries];

    public DateTimeOffset Time => time;

    public Broadcast? Broadcast => broadcast;

    public Account? Account { get; init; }

    /// <summary>Takes the replies to an audit query, or null if none will come.</summary>
    public Action<Reply?>? OnReply { get; init; }

    public int Attempts { get; set; }

    public bool? Succeeded { get; set; }

    public bool IsGivenUp { get; set; }

    public bool IsModify => Message is Download { Changes: [ModifyChange, ..] };
}
