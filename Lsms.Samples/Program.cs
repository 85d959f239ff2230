using Lsms.Samples;
using Lsms.Samples.Demo;

switch (args)
{
    case [] or ["demo"]:
        return await DemoStory.RunAsync(Console.Out) ? 0 : 1;
    case ["embedding"]:
        await Embedding.RunAsync();
        return 0;
    case ["recovery-test"]:
        await RecoveryTest.RunAsync();
        return 0;
    case ["carrier-host", .. var settings]:
        await CarrierHost.RunAsync(settings);
        return 0;
    case ["element-feed"]:
        await ElementFeed.RunAsync();
        return 0;
    default:
        await Console.Error.WriteLineAsync("The samples are demo, embedding, recovery-test, carrier-host and element-feed.");
        return 2;
}
