using System.Runtime.CompilerServices;
using Lsms.Store.Pages;

namespace Lsms.Store.Bdd;

/// <summary>Reads BDD files for a store of your own. To fill a <see cref="RoutingStore"/>, use its faster <c>LoadAsync</c>.</summary>
public static class BddReader
{
    /// <summary>Streams a file's rows as changes, in file order.</summary>
    /// <remarks>A change has its row's activity time; failing that the file's time; failing that its activation time.</remarks>
    /// <exception cref="BddException">The file cannot be read, or a record is wrong.</exception>
    public static async IAsyncEnumerable<Change> ReadAsync(
        string path,
        BddReadOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var file = new BddFile(path, options ?? new());
        await foreach (var rows in file.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            for (int i = 0; i < rows.Count; i++)
            {
                yield return ToChange(file, rows, rows.Rows[i]);
            }
        }
    }

    private static Change ToChange(BddFile file, RowBuffer rows, BddRow row)
    {
        var born = DateTimeOffset.FromUnixTimeSeconds(row.BornSeconds);
        var time = row.ActivityMs > 0 ? DateTimeOffset.FromUnixTimeMilliseconds(row.ActivityMs) : file.Name?.AsOf ?? born;
        var slot = row.ToSlot(Slot.FirstRouting, 0, rows.DetailsOf(row));
        return slot.IsLive
            ? new PutChange(SlotMapper.ToRecord(file.Kind, slot, file.Routings[row.Routing]), time)
            : new DeleteChange(new(file.Kind, row.Id, row.Number), slot.Reason, time)
            {
                ActivationTime = row.BornSeconds == 0 ? null : born,
            };
    }
}
