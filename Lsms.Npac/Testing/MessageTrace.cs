using System.Collections;

namespace Lsms.Npac;

/// <summary>The last 100,000 messages of a link, oldest first. It can be read while messages flow.</summary>
public sealed class MessageTrace : IEnumerable<TracedMessage>
{
    private const int MaxMessages = 100_000;

    private readonly Queue<TracedMessage> _messages = [];

    internal MessageTrace() { }

    /// <summary>The <see cref="TracedMessage.Name"/> of each message.</summary>
    public IReadOnlyList<string> Names => [.. this.Select(traced => traced.Name)];

    /// <summary>The messages of one type.</summary>
    public IReadOnlyList<T> Of<T>()
        where T : Message => [.. this.Select(traced => traced.Message).OfType<T>()];

    /// <summary>Forgets the messages so far.</summary>
    public void Clear()
    {
        lock (_messages)
        {
            _messages.Clear();
        }
    }

    /// <summary>The trace as a Mermaid sequence diagram.</summary>
    public string ToMermaid() =>
        string.Concat(
            this.Select(traced =>
                {
                    string arrow =
                        (traced.Message is Reply ? "--" : "-") + (traced.Fate is Fate.Dropped or Fate.Rejected ? "x" : ">>");

                    // Error texts come from peers, and must not be able to end the line or add markup.
                    string text = string.Concat(
                        traced.Summary.Select(c =>
                            char.IsAsciiLetterOrDigit(c) || " .,:-()[]".Contains(c, StringComparison.Ordinal)
                                ? $"{c}"
                                : $"#{(int)c};"
                        )
                    );
                    return traced.Direction == Direction.ToLsms
                        ? $"    NPAC{arrow}LSMS: {text}\n"
                        : $"    LSMS{arrow}NPAC: {text}\n";
                })
                .Prepend("sequenceDiagram\n    participant LSMS\n    participant NPAC\n")
        );

    /// <summary>The trace as text, a message a line.</summary>
    public override string ToString() => string.Concat(this.Select(traced => $"{traced}\n"));

    /// <inheritdoc/>
    public IEnumerator<TracedMessage> GetEnumerator()
    {
        lock (_messages)
        {
            return _messages.ToList().GetEnumerator();
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal void Add(TracedMessage message)
    {
        lock (_messages)
        {
            _messages.Enqueue(message);
            if (_messages.Count > MaxMessages)
            {
                _messages.Dequeue();
            }
        }
    }
}
