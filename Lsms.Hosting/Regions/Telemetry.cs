using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Lsms.Hosting.Regions;

/// <summary>The meter and the activity source.</summary>
internal sealed class Telemetry(IMeterFactory meters, RoutingStore store, TimeProvider clock)
{
    private static readonly ActivitySource Activities = new(LsmsTelemetry.ActivitySourceName);

    private readonly Meter _meter = meters.Create(LsmsTelemetry.MeterName);

    public IRoutingStore Measure(IRoutingStore inner) =>
        new MeasuredStore(
            inner,
            clock,
            _meter.CreateHistogram(
                "lsms.apply.duration",
                "s",
                "The time to make a batch of changes durable.",
                null,
                new InstrumentAdvice<double>
                {
                    HistogramBucketBoundaries = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.5, 2.5, 10],
                }
            )
        );

    public void Observe(IReadOnlyList<LsmsClient> clients)
    {
        _meter.CreateObservableGauge(
            "lsms.state",
            () =>
                clients.SelectMany(client =>
                    Enum.GetValues<ClientState>()
                        .Select(state => new Measurement<int>(
                            client.Status.State == state ? 1 : 0,
                            Tag(client.Region),
                            new("state", StoreJson.NameOf(state))
                        ))
                ),
            description: "1 for the state that a region's client is in."
        );
        _meter.CreateObservableGauge(
            "lsms.last_message.age",
            () => Each(status => (clock.GetUtcNow() - status.LastMessageAt)?.TotalSeconds),
            "s",
            "The time since the NPAC last sent anything."
        );
        _meter.CreateObservableCounter(
            "lsms.downloads",
            () => Each(status => status.DownloadedChanges),
            "{change}",
            "Changes stored from live downloads."
        );
        _meter.CreateObservableCounter(
            "lsms.recovery.changes",
            () => Each(status => status.RecoveredChanges),
            "{change}",
            "Changes stored by recovery and repairs."
        );
        _meter.CreateObservableGauge(
            "lsms.recovery.remaining",
            () => Each(status => (clock.GetUtcNow() - status.RecoveredThrough)?.TotalSeconds),
            "s",
            "How far behind a recovery by time still is."
        );
        _meter.CreateObservableGauge(
            "lsms.feed.lag",
            () =>
                store
                    .Feed.GetStatus()
                    .Select(feed => new Measurement<long>(feed.Lag, KeyValuePair.Create("subscription", (object?)feed.Name))),
            "{entry}",
            "Entries that a subscriber has not confirmed."
        );
        foreach (var client in clients)
        {
            TraceRecoveries(client);
        }

        IEnumerable<Measurement<double>> Each(Func<ClientStatus, double?> read) =>
            clients.SelectMany(client =>
                read(client.Status) is { } value
                    ? [new Measurement<double>(value, Tag(client.Region))]
                    : Array.Empty<Measurement<double>>()
            );
    }

    private static KeyValuePair<string, object?> Tag(Region region) => new("region", StoreJson.NameOf(region));

    private static void TraceRecoveries(LsmsClient client)
    {
        Activity? recovery = null;
        client.StatusChanged += (_, status) =>
        {
            var ambient = Activity.Current;
            if (status.State == ClientState.Recovering)
            {
                recovery ??= Activities.StartActivity(
                    "lsms.recovery",
                    ActivityKind.Client,
                    default(ActivityContext),
                    [Tag(client.Region)]
                );
            }
            else
            {
                recovery
                    ?.SetStatus(status.State == ClientState.Current ? ActivityStatusCode.Ok : ActivityStatusCode.Error)
                    .Dispose();
                recovery = null;
            }

            Activity.Current = ambient;
        };
    }

    private sealed class MeasuredStore(IRoutingStore inner, TimeProvider clock, Histogram<double> duration) : IRoutingStore
    {
        public async ValueTask<IReadOnlyList<ChangeOutcome>> ApplyAsync(
            ChangeBatch batch,
            CancellationToken cancellationToken = default
        )
        {
            using var activity = Activities
                .StartActivity("lsms.apply")
                ?.AddTag("region", Tag(batch.Region).Value)
                .AddTag("changes", batch.Changes.Count);
            long started = clock.GetTimestamp();
            var outcomes = await inner.ApplyAsync(batch, cancellationToken).ConfigureAwait(false);
            duration.Record(clock.GetElapsedTime(started).TotalSeconds, Tag(batch.Region));
            return outcomes;
        }

        public ValueTask<IReadOnlyDictionary<DataType, RecoveryCursor>> GetCursorsAsync(
            Region region,
            CancellationToken cancellationToken = default
        ) => inner.GetCursorsAsync(region, cancellationToken);

        public IAsyncEnumerable<NpacRecord> ReadAsync(
            Region region,
            RecordRange range,
            CancellationToken cancellationToken = default
        ) => inner.ReadAsync(region, range, cancellationToken);
    }
}
