using System.CommandLine;
using Lsms.Cli.Setup;
using Lsms.Client;

namespace Lsms.Cli.Commands;

internal static class DevSetupCommand
{
    private const int DefaultPort = 7400;

    public static Command Create(Terminal terminal)
    {
        var folder = Arguments.Folder("--out", "A new or empty folder.");
        var npacInterface = Arguments.Optional<NpacInterface?>("--interface", "I", "xml (the default) or cmip.", text =>
            Parse<NpacInterface>(text, "interface", value => NameOf(value))
        );
        var port = Arguments.Optional<int?>(
            "--port",
            "N",
            $"The first of {DevelopmentSetup.Ports} loopback ports. The default is {DefaultPort}.",
            ParsePort
        );
        var command = new Command("dev-setup", "Write development certificates, key lists, npac.json and lsms.json.")
        {
            folder,
            npacInterface,
            port,
        };
        command.SetAction(args =>
        {
            string path = args.GetRequiredValue(folder);
            DevelopmentSetup.Write(
                terminal.Resolve(path),
                args.GetValue(npacInterface) ?? NpacInterface.Xml,
                args.GetValue(port) ?? DefaultPort
            );
            terminal.Say($"lsms npac --config {Path.Combine(path, "npac.json")}");
            terminal.Say($"lsms serve --config {Path.Combine(path, "lsms.json")}");
        });
        return command;
    }

    private static int? ParsePort(string text) =>
        ushort.TryParse(text, out ushort port) && port is > 0 and <= ushort.MaxValue - DevelopmentSetup.Ports
            ? port
            : throw new FormatException($"'{text}' is not a port.");
}
