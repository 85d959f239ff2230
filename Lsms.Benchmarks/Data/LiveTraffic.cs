namespace Lsms.Benchmarks.Data;

/// <summary>Downloads on SVs from all over a region: half re-ports, a quarter modifies by id, a quarter deletes by id.</summary>
internal static class LiveTraffic
{
    public static Change[] On(IEnumerable<RegionGenerator.Sv> svs) => [.. Streamed(svs)];

    public static IEnumerable<Change> Streamed(IEnumerable<RegionGenerator.Sv> svs) =>
        svs.Select(
            Change (sv, i) =>
            {
                var (time, id) = (
                    RegionGenerator.Created.AddSeconds(i + 1),
                    RecordKey.ForId(RecordKind.SubscriptionVersion, sv.Id)
                );
                var routing = new Routing(
                    new(RegionGenerator.LrnOf(i % RegionGenerator.Routings)),
                    Spid.Parse(RegionGenerator.SpidOf(i % RegionGenerator.Routings))
                );
                return (i % 4) switch
                {
                    0 => new ModifyChange(
                        id,
                        RecordPatch.Empty.With(RecordField.Lrn, $"{RegionGenerator.OtherLrnOf(sv.Routing)}"),
                        time
                    ),
                    1 => new DeleteChange(id, DownloadReason.Delete, time),
                    _ => new PutChange(
                        new SubscriptionVersion
                        {
                            Id = -1 - i,
                            Tn = new(sv.Tn),
                            Routing = routing,
                            ActivationTime = time,
                        },
                        time
                    ),
                };
            }
        );
}
