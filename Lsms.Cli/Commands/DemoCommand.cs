using System.CommandLine;
using Lsms.Samples.Demo;

namespace Lsms.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("demo", "Load a made-up region, follow its NPAC, survive an outage and pass an audit.");
        command.SetAction(
            async (_, _) =>
            {
                (terminal.Output as StreamWriter)?.AutoFlush = true;
                return await DemoStory.RunAsync(terminal.Output) ? 0 : 1;
            }
        );
        return command;
    }
}
