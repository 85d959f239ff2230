using Lsms.Store.Disk;

namespace Lsms.Store.Tables;

/// <summary>
/// Writes the pages of a bulk edit under a new generation, in commits of bounded size. They count only once the manifest
/// names that generation. Each commit runs on another core while the next is filled.
/// </summary>
internal sealed class Staging(DocumentStore documents, bool inBackground)
{
    private const int CommitBytes = 4 << 20;
    private const int CommitDocuments = 2000;

    private readonly HashSet<long> _written = [];
    private readonly HashSet<long> _empty = [];
    private readonly List<long> _replaced = [];
    private Dictionary<long, Document> _filling = [];
    private Task _commit = Task.CompletedTask;
    private bool _allNew = true;
    private int _bytes;

    /// <summary>What is left over if the edit fails.</summary>
    public IEnumerable<long> Written => _written;

    /// <summary>What is left over once it commits. An empty page hides an older one, so it goes last.</summary>
    public IEnumerable<long> Obsolete => _replaced.Concat(_empty);

    public void Add(Document page, long? replacedKey, bool isEmpty)
    {
        _allNew &= _written.Add(page.Key);
        _ = isEmpty ? _empty.Add(page.Key) : _empty.Remove(page.Key);
        if (replacedKey is { } key && key != page.Key)
        {
            _replaced.Add(key);
        }

        _filling[page.Key] = page;
        _bytes += page.Payload.Length;
        if (_bytes >= CommitBytes || _filling.Count >= CommitDocuments)
        {
            StartCommit();
        }
    }

    /// <summary>Makes sure that a page which this edit wrote can be read back.</summary>
    public void FlushIfWritten(long key)
    {
        if (_written.Contains(key))
        {
            if (_filling.ContainsKey(key))
            {
                StartCommit();
            }

            _commit.GetAwaiter().GetResult();
        }
    }

    public void Flush()
    {
        StartCommit();
        _commit.GetAwaiter().GetResult();
    }

    /// <summary>Waits for the commit under way, whatever its result.</summary>
    public void Abandon() => _commit.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private void StartCommit()
    {
        _commit.GetAwaiter().GetResult();
        var (full, allNew) = (_filling.Values, _allNew);
        (_filling, _allNew, _bytes) = ([], true, 0);
        if (full.Count > 0 && inBackground)
        {
            _commit = Task.Run(() => documents.Commit(full, allNew));
        }
        else if (full.Count > 0)
        {
            documents.Commit(full, allNew);
        }
    }
}
