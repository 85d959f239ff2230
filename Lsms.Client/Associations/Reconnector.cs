using Polly;
using Polly.Retry;

namespace Lsms.Client.Associations;

/// <summary>Keeps a client associated: runs one session after another, backing off and changing sites as they fail.</summary>
internal sealed class Reconnector(ClientContext context, INpacTransport transport)
{
    // A session that ends sooner counts as a failure, so a peer that binds and drops at once is backed off from too.
    private static readonly TimeSpan StableAfter = TimeSpan.FromMinutes(1);

    public Session? Session { get; private set; }

    public RepairQueue Repairs { get; } = new();

    public async Task RunAsync(CancellationToken stopping)
    {
        var pipeline = CreatePipeline(stopping);
        var resilience = ResilienceContextPool.Shared.Get(continueOnCapturedContext: true, stopping);
        try
        {
            while (true)
            {
                await pipeline.ExecuteAsync(async _ => await RunSessionAsync(stopping), resilience);
            }
        }
        catch (NpacException e) when (e.Error.Code == NpacErrorCode.NewBindReceived)
        {
            // Binding again would replace the other instance, which would do the same in turn.
            context.Logger.Replaced(context.Options.Region);
            context.Status.Set(ClientState.Replaced, e);
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            context.Status.Set(ClientState.Stopped);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(resilience);
            Repairs.FailAll(new NpacException(NpacErrorCode.LinkLost, "The client has stopped."));
        }
    }

    private ResiliencePipeline CreatePipeline(CancellationToken stopping)
    {
        var options = context.Options;
        var retry = new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            Delay = options.ReconnectDelay,
            MaxDelay = options.MaxReconnectDelay,
            ShouldHandle = attempt =>
                new(
                    attempt.Outcome.Exception is not (null or NpacException { Error.Code: NpacErrorCode.NewBindReceived })
                        && !stopping.IsCancellationRequested
                ),
            DelayGenerator = attempt =>
                new(
                    attempt.Outcome.Exception is NpacException { Error.Code: NpacErrorCode.AccessDenied }
                        ? options.OperatorRetryDelay
                        : null
                ),
            OnRetry = attempt =>
            {
                context.Logger.Reconnecting(options.Region, attempt.RetryDelay, attempt.Outcome.Exception?.Message);
                return default;
            },
        };
        retry.Randomizer = options.Jitter ?? retry.Randomizer;
        return new ResiliencePipelineBuilder { TimeProvider = options.TimeProvider }
            .AddRetry(retry)
            .Build();
    }

    private async Task RunSessionAsync(CancellationToken stopping)
    {
        var clock = context.Options.TimeProvider;
        long started = clock.GetTimestamp();
        var session = Session = new Session(context, transport, Repairs);
        try
        {
            await session.RunAsync(stopping);
            context.Status.Set(ClientState.Connecting);
        }
        catch (Exception e) when (!stopping.IsCancellationRequested)
        {
            var code = (e as NpacException)?.Error.Code;
            if (
                transport.HasBackup
                && (
                    code == NpacErrorCode.TryOtherHost
                    || (!session.WasBound && code is not (NpacErrorCode.RetrySameHost or NpacErrorCode.AccessDenied))
                )
            )
            {
                context.Status.SwitchHost();
            }

            if (code != NpacErrorCode.NewBindReceived)
            {
                context.Status.Set(ClientState.Connecting, e);
            }

            if (
                !session.WasReady
                || clock.GetElapsedTime(started) < StableAfter
                || code is NpacErrorCode.NewBindReceived or NpacErrorCode.AccessDenied
            )
            {
                throw;
            }

            context.Logger.Reconnecting(context.Options.Region, TimeSpan.Zero, e.Message);
        }
        finally
        {
            Session = null;
        }
    }
}
