using Lsms.Client.Associations;
using Lsms.Client.Queries;
using Lsms.Client.Recovery;
using Lsms.Store;

namespace Lsms.Client.Downloads;

/// <summary>Makes changes durable. Where the store cannot apply one without guessing, the record is fetched from the NPAC.</summary>
internal sealed class ChangeWriter(Association association, ClientContext context)
{
    /// <summary>Returns the changes whose records must be fetched.</summary>
    public async Task<List<Change>> ApplyAsync(ChangeBatch batch)
    {
        var outcomes = await context.Store.ApplyAsync(batch);
        return [.. batch.Changes.Where((_, i) => outcomes[i] == ChangeOutcome.NeedsRecord)];
    }

    /// <summary>Returns the changes that could not be made good.</summary>
    public async Task<HashSet<Change>> FetchAsync(List<Change> unresolved)
    {
        var failed = new HashSet<Change>(ReferenceEqualityComparer.Instance);
        foreach (var run in Runs(unresolved))
        {
            if (!await TryFetchAsync(run[0].Key, run[^1].Key))
            {
                context.Logger.FetchFailed(context.Options.Region, context.Describe(run[0].Key));
                failed.UnionWith(run);
            }
        }

        return failed;
    }

    /// <summary>Does both for recovered changes, which nobody else will send again.</summary>
    public async Task WriteRecoveredAsync(IReadOnlyList<Change> changes)
    {
        if (changes.Count > 0 && (await FetchAsync(await ApplyAsync(new(context.Options.Region, changes)))).Count > 0)
        {
            throw new NpacException(NpacErrorCode.Failed, "A recovered change could not be applied, nor its record fetched.");
        }

        context.Status.NoteRecovered(changes.Count);
    }

    /// <summary>Groups changes to consecutive numbers, so that a range takes one query.</summary>
    private static List<List<Change>> Runs(IEnumerable<Change> changes)
    {
        var runs = new List<List<Change>>();
        foreach (var change in changes)
        {
            if (runs is [.., [.., var last] run] && last.Key.Kind == change.Key.Kind && change.Key.Number - last.Key.Number == 1)
            {
                run.Add(change);
            }
            else
            {
                runs.Add([change]);
            }
        }

        return runs;
    }

    private async Task<bool> TryFetchAsync(RecordKey first, RecordKey last)
    {
        try
        {
            if (first.Number is null)
            {
                await foreach (var page in QueryPager.PagesAsync(association, new(RecordRange.All(first.Kind)) { Id = first.Id }))
                {
                    first = last = page.Results is [.., var found] ? found.Record.Key : first;
                }
            }

            return (first.Number, last.Number) is ({ } low, { } high)
                && await new Repair(association, context).ByQueryAsync(new(new RecordRange(first.Kind, low, high))) > 0;
        }
        catch (NpacException e) when (!e.EndsAssociation && !e.Error.IsTransient)
        {
            return false;
        }
    }
}
