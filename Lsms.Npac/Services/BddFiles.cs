using Lsms.Npac.Accounts;
using Lsms.Npac.State;
using Lsms.Store.Bdd;

namespace Lsms.Npac.Services;

/// <summary>Writes the BDD files that NPAC staff would put in a provider's directory.</summary>
internal static class BddFiles
{
    public static string[] Write(Account account, string folder, DateTimeOffset? from, IReadOnlyList<BddColumn> columns)
    {
        Directory.CreateDirectory(folder);
        var created = account.Npac.Clock.NextWholeSecond();
        return
        [
            .. Enum.GetValues<RecordKind>()
                .Select(kind =>
                {
                    // The provider layout has no reason, so it cannot list a delete.
                    DateTimeOffset? start =
                        kind == RecordKind.Provider || from is null ? null : NpacTime.WholeSeconds(from.Value);
                    string path = Path.Combine(
                        folder,
                        new BddFileName(RecordRange.All(kind), created)
                        {
                            Start = start,
                            End = start is null ? null : created,
                        }.ToString()
                    );
                    using var writer = new BddWriter(File.Create(path), kind, columns);
                    var entries = account
                        .Npac[kind]
                        .In(RecordRange.All(kind))
                        .Where(entry =>
                            account.View.Sees(entry)
                            && (start is null ? entry.Phase == Phase.InForce : entry.ActivityTime >= start)
                        );
                    foreach (var change in entries.Select(account.View.Present).OfType<Change>())
                    {
                        writer.Write(change);
                    }

                    return path;
                }),
        ];
    }
}
