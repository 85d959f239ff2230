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
    default:
        await Console.Error.WriteLineAsync("The samples are demo, embedding and recovery-test.");
        return 2;
}
