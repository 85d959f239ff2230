using Lsms.Client.Messages;

namespace Lsms.Client.Associations;

/// <summary>Sends a heartbeat whenever the NPAC has been quiet for too long. One that gets no answer ends the association.</summary>
internal static class HeartbeatSender
{
    public static async Task RunAsync(Association association, ClientContext context)
    {
        var (clock, interval) = (context.Options.TimeProvider, context.Options.HeartbeatInterval);
        while (true)
        {
            var wait = context.Status.Current.LastMessageAt + interval - clock.GetUtcNow();
            if (wait >= TimeSpan.FromMilliseconds(1))
            {
                await Task.Delay(wait < interval ? wait.Value : interval, clock, association.Closed);
            }
            else
            {
                await association.ExchangeAsync(new Heartbeat());
            }
        }
    }
}
