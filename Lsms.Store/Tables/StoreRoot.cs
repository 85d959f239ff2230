using Lsms.Store.Disk;

namespace Lsms.Store.Tables;

/// <summary>The document that every store starts with. It lists the regions, so that damage cannot hide one.</summary>
internal static class StoreRoot
{
    public static Document Write(IEnumerable<Region> regions) =>
        Document.Create(DocumentKey.Root, [.. regions.Select(r => (byte)r)]);

    public static Region[] ReadRegions(DocumentStore documents) =>
        [.. documents.ReadExisting(DocumentKey.Root).Payload.ToArray().Select(region => (Region)region)];
}
