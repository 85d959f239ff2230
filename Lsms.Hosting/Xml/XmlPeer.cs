using Lsms.Client.Xml;

namespace Lsms.Hosting.Xml;

/// <summary>The other end of one provider's XML link.</summary>
/// <param name="spid">The provider, which the headers name both ways.</param>
/// <param name="key">The provider's key.</param>
/// <param name="take">Takes a batch that passed every check, and gives what to acknowledge it with.</param>
internal sealed class XmlPeer(Spid spid, string key, Func<List<XmlBatch.Item>, CancellationToken, Task<NpacError?>> take)
{
    public Spid Spid => spid;

    public string Key => key;

    public Func<List<XmlBatch.Item>, CancellationToken, Task<NpacError?>> Take => take;
}
