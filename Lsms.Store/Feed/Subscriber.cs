using Lsms.Store.Disk;

namespace Lsms.Store.Feed;

/// <summary>What the store keeps of one subscription.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Confirmed">The position that it confirmed, or 0.</param>
/// <param name="View">Its settings, which hold from <paramref name="ChangedAt"/> on.</param>
/// <param name="ChangedAt">The position at which it was given them.</param>
/// <param name="Earlier">Its settings before, which hold from <paramref name="EarlierFrom"/> on.</param>
/// <param name="EarlierFrom">The earliest position from which it can go on without a snapshot.</param>
internal sealed record Subscriber(string Name, long Confirmed, FeedView View, long ChangedAt, FeedView Earlier, long EarlierFrom)
{
    public static Subscriber[] ReadAll(DocumentStore documents) =>
        new ByteReader(documents.ReadExisting(DocumentKey.Subscribers).Payload) is { AtEnd: false } reader
            ? reader.List(() =>
                new Subscriber(
                    reader.Text()!,
                    reader.Number(),
                    FeedView.Read(reader),
                    reader.Number(),
                    FeedView.Read(reader),
                    reader.Number()
                )
            )
            : [];

    public static Document WriteAll(IReadOnlyCollection<Subscriber> subscribers)
    {
        var writer = new ByteWriter();
        writer.List(subscribers, one =>
        {
            writer.Text(one.Name);
            writer.Number(one.Confirmed);
            writer.Raw(one.View.Bytes);
            writer.Number(one.ChangedAt);
            writer.Raw(one.Earlier.Bytes);
            writer.Number(one.EarlierFrom);
        });
        return Document.Create(DocumentKey.Subscribers, writer.Written);
    }

    public FeedView ViewAt(long position) => position >= ChangedAt ? View : Earlier;
}
